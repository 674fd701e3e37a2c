package io.bitcuts.cli.top;

import io.bitcuts.cli.common.BaseCommand;
import picocli.CommandLine.Command;

@Command(name = "top")
public final class TopCommand extends BaseCommand {
    @Override
    public Integer call() {
        throw new UnsupportedOperationException("not built yet");
    }
}
