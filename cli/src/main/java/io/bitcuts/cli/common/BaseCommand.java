package io.bitcuts.cli.common;

import io.bitcuts.text.ExitStatus;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command, which returns an {@link ExitStatus}. */
public abstract class BaseCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    /** For results. */
    protected final PrintWriter out() {
        return spec.commandLine().getOut();
    }

    /** For progress, warnings and errors. */
    protected final PrintWriter err() {
        return spec.commandLine().getErr();
    }
}
