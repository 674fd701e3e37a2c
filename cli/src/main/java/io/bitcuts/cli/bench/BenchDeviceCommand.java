package io.bitcuts.cli.bench;

import io.bitcuts.bench.sweep.RemoteDevice;
import io.bitcuts.cli.common.BaseCommand;
import java.io.IOException;
import picocli.CommandLine.Command;

@Command(name = RemoteDevice.COMMAND, hidden = true, description = "The far end of bench --remote.")
public final class BenchDeviceCommand extends BaseCommand {
    @Override
    public Integer call() throws IOException, InterruptedException {
        return RemoteDevice.serve(System.in, out());
    }
}
