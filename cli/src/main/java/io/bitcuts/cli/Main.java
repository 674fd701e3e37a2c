package io.bitcuts.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.bitcuts.cli.common.Converters;
import io.bitcuts.cli.common.StandardOutput;
import io.bitcuts.dataplane.jvm.Preloader;
import io.bitcuts.rules.InputException;
import io.bitcuts.shim.HostException;
import io.bitcuts.text.ExitStatus;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** Runs the command that the arguments name, and turns its failure into one line and an exit status. */
@Command(
        name = "bitcuts",
        description = "Filters packets, and measures how fast and how correctly a filter does it.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpAutoWidth = false,
        usageHelpWidth = 100,
        footerHeading = "%nExample:%n",
        footer = "  bitcuts bench configs/acl-1k.rules --out out/")
public final class Main {
    @Option(names = "--verbose", scope = ScopeType.INHERIT, description = "Show a stack trace with an error.")
    boolean verbose;

    public static void main(String[] arguments) {
        if (arguments.length > 0 && arguments[0].equals("dataplane")) {
            Preloader.start();
        }
        PrintWriter out = new PrintWriter(new StandardOutput(), true, UTF_8);
        System.exit(run(arguments, out, new PrintWriter(System.err, true, UTF_8)));
    }

    public static int run(String[] arguments, PrintWriter out, PrintWriter err) {
        Main main = new Main();
        CommandLine line = commandLine(main, Arrays.asList(arguments))
                .setOut(out)
                .setErr(err)
                .setParameterExceptionHandler((failure, given) -> reportUsage(failure))
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    out.flush();
                    return main.report(failure, err);
                });
        try {
            if (arguments.length == 0) {
                line.usage(err);
                return ExitStatus.BAD_INPUT;
            }
            int status = line.execute(arguments);
            out.flush();
            return status;
        } catch (RuntimeException | OutOfMemoryError | LinkageError failure) {
            return main.report(failure, err);
        } finally {
            err.flush();
        }
    }

    /** Every command, for the manual. */
    public static CommandLine allCommands() {
        return commandLine(new Main(), List.of());
    }

    private static CommandLine commandLine(Main main, List<String> arguments) {
        CommandLine line = new CommandLine(main);
        Commands.neededFor(arguments).forEach(line::addSubcommand);
        Converters.register(line);
        // A ClassBench rule starts with '@', which must not name a file of arguments.
        return line.setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
    }

    private static int reportUsage(ParameterException failure) {
        CommandLine command = failure.getCommandLine();
        String advice = "see '" + command.getCommandSpec().qualifiedName() + " --help'";
        if (failure instanceof UnmatchedArgumentException unmatched
                && !unmatched.getSuggestions().isEmpty()) {
            advice = "did you mean " + unmatched.getSuggestions().getFirst() + "?";
        }
        command.getErr().println("bitcuts: " + failure.getMessage() + "; " + advice);
        return ExitStatus.BAD_INPUT;
    }

    private int report(Throwable failure, PrintWriter err) {
        if (verbose) {
            failure.printStackTrace(err);
        }
        return switch (failure) {
            case StandardOutput.ReaderGone _ -> ExitStatus.DONE;
            case InputException bad -> say(err, bad.getMessage(), ExitStatus.BAD_INPUT);
            case HostException lack -> say(err, lack.getMessage(), ExitStatus.HOST_LACKS);
            case IOException io -> say(err, io.getMessage(), ExitStatus.HOST_LACKS);
            case UncheckedIOException io ->
                say(err, Objects.requireNonNull(io.getCause()).getMessage(), ExitStatus.HOST_LACKS);
            case OutOfMemoryError _ ->
                say(err, "out of memory; allow more, as in BITCUTS_JAVA_OPTS=-Xmx8g", ExitStatus.HOST_LACKS);
            default -> say(err, "internal error: " + failure + "; --verbose shows where", ExitStatus.CHECK_FAILED);
        };
    }

    private static int say(PrintWriter err, @Nullable String message, int status) {
        String.valueOf(message).lines().forEach(line -> err.println("bitcuts: " + line));
        return status;
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"bitcuts " + Objects.requireNonNullElse(version, "(not packaged)")};
        }
    }
}
