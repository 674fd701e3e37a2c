package io.bitcuts.cli.report;

import io.bitcuts.cli.common.BaseCommand;
import picocli.CommandLine.Command;

@Command(name = "report")
public final class ReportCommand extends BaseCommand {
    @Override
    public Integer call() {
        throw new UnsupportedOperationException("not built yet");
    }
}
