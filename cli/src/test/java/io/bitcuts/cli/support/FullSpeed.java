package io.bitcuts.cli.support;

import io.bitcuts.ports.host.KernelFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/**
 * Has a process run as users' do, with the vector kernel compiled by C2, and proves that from the JVM's log. Other
 * processes of the tests run the scalar kernel under C1, which starts sooner.
 */
public record FullSpeed(Path log) {
    private static final Pattern BY_C2 = Pattern.compile("Installing method \\(4\\) \\S*VectorSteps\\S*searchBlocks");

    public String flag() {
        return "-Xlog:nmethod+install=info:file=" + log;
    }

    public ProcessBuilder apply(ProcessBuilder bitcuts) {
        needVectors();
        bitcuts.environment().put("BITCUTS_JAVA_OPTS", flag());
        return bitcuts;
    }

    /** The kernel that users get on this host. */
    public static String needVectors() {
        String cpu = KernelFiles.HOST.labelled("proc/cpuinfo", "flags").orElse("");
        Needs.that(cpu.contains("avx2"), "a CPU with AVX2");
        return cpu.contains("avx512f") ? "avx512" : "avx2";
    }

    public boolean reached() {
        try {
            return BY_C2.matcher(Files.readString(log)).find();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** A dataplane's warm-up may give up on a busy host, but what it asked the JIT for is compiled all the same. */
    public void await() {
        Child.await("C2 to compile the vector kernel", this::reached);
    }
}
