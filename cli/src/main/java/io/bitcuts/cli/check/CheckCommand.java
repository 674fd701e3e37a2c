package io.bitcuts.cli.check;

import io.bitcuts.cli.common.BaseCommand;
import picocli.CommandLine.Command;

@Command(name = "check")
public final class CheckCommand extends BaseCommand {
    @Override
    public Integer call() {
        throw new UnsupportedOperationException("not built yet");
    }
}
