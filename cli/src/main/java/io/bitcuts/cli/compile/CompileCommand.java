package io.bitcuts.cli.compile;

import io.bitcuts.cli.common.BaseCommand;
import picocli.CommandLine.Command;

@Command(name = "compile")
public final class CompileCommand extends BaseCommand {
    @Override
    public Integer call() {
        throw new UnsupportedOperationException("not built yet");
    }
}
