package io.bitcuts.cli.compare;

import io.bitcuts.cli.common.BaseCommand;
import picocli.CommandLine.Command;

@Command(name = "compare")
public final class CompareCommand extends BaseCommand {
    @Override
    public Integer call() {
        throw new UnsupportedOperationException("not built yet");
    }
}
