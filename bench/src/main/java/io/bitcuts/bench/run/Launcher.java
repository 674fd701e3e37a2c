package io.bitcuts.bench.run;

import io.bitcuts.shim.HostException;
import java.util.ArrayList;
import java.util.List;

/** Starts further {@code bitcuts} processes from the same build as this one. */
public final class Launcher {
    private Launcher() {}

    /** The process is the JVM itself. A wrapper such as {@code unshare} may be put in front of its command. */
    public static ProcessBuilder bitcuts(List<String> arguments) {
        String script = System.getProperty("bitcuts.launcher");
        if (script == null) {
            throw new HostException("start this command through the bitcuts script, which it needs to start others");
        }
        List<String> command = new ArrayList<>(List.of(script));
        command.addAll(arguments);
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().put("BITCUTS_CLASSPATH", System.getProperty("java.class.path"));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        return builder;
    }
}
