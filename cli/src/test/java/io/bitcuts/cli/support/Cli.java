package io.bitcuts.cli.support;

import io.bitcuts.bench.run.Launcher;
import io.bitcuts.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Runs {@code bitcuts} as a user would. Arguments may be paths or numbers. */
public final class Cli {
    private Cli() {}

    /** Runs a command inside this JVM, which is quick. */
    public static Result run(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(words(arguments).toArray(String[]::new), new PrintWriter(out), new PrintWriter(err));
        return new Result(status, out.toString(), err.toString());
    }

    /** Starts a command in a process of its own. */
    public static Child start(Object... arguments) {
        return new Child(builder(arguments));
    }

    public static ProcessBuilder builder(Object... arguments) {
        return Launcher.bitcuts(words(arguments));
    }

    /**
     * For a command that needs no speed. It and the processes that it starts skip the warm-up. They also do without ZGC,
     * whose threads give way to all others in a dataplane, and so take seconds on a busy host.
     */
    public static ProcessBuilder cold(Object... arguments) {
        return withJvmFlag("-Dbitcuts.warmUpMs=0 -XX:-UseZGC -XX:+UseSerialGC", builder(arguments));
    }

    /** The flag outranks those that all tests' processes get. */
    public static ProcessBuilder withJvmFlag(String flag, ProcessBuilder bitcuts) {
        bitcuts.environment().merge("BITCUTS_JAVA_OPTS", flag, (usual, own) -> usual + " " + own);
        return bitcuts;
    }

    /** Runs a test's own {@code main} with the launcher's flags and some more. */
    public static ProcessBuilder java(Class<?> main, String... flags) {
        List<String> command = new ArrayList<>(words(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "@" + Needs.projectFile("scripts/lib/jvm.options"),
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(List.of(flags));
        command.add(main.getName());
        return new ProcessBuilder(command);
    }

    static List<String> words(Object... arguments) {
        return Arrays.stream(arguments).map(String::valueOf).toList();
    }
}
