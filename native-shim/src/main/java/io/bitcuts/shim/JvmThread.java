package io.bitcuts.shim;

import java.util.List;
import java.util.regex.Pattern;

/** The kinds of thread that the JVM runs for itself, by the first 15 characters of their names. */
public enum JvmThread {
    COMPILER("C[12] CompilerThre"),
    /** Those of ZGC, which the launcher chooses wherever workers run. */
    COLLECTOR("ZWorker.*"),
    /** Leads the pauses of all others. */
    PAUSES("VM Thread");

    private final Pattern names;

    JvmThread(String names) {
        this.names = Pattern.compile(names);
    }

    public List<NativeThread> threads() {
        return NativeThread.all().stream().filter(this::includes).toList();
    }

    boolean includes(NativeThread thread) {
        return names.matcher(thread.name()).matches();
    }
}
