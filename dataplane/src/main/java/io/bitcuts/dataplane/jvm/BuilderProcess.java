package io.bitcuts.dataplane.jvm;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.shim.HostException;
import io.bitcuts.tables.bitcuts.BitCutsBuilder;
import io.bitcuts.tables.bitcuts.RemoteBuild;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.Table;
import io.bitcuts.tables.table.TableBuilder;
import io.bitcuts.text.Log;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds large tables in a child JVM. A build makes most of a change's garbage, and each collection of that would pause
 * the workers; one that runs out of memory ends only the child. The child starts at the first such build, on the CPUs
 * of the thread that asks, and ends with its standard input.
 */
public final class BuilderProcess implements TableBuilder, AutoCloseable {
    /** A smaller table makes too little garbage to be worth a JVM. */
    static final int LEAST_BOXES = 1_000;

    private static final int GREETING = 'B';
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    private final long maxHeapBytes;
    private final Log log;
    private final long installedAtMs = installedAtMs();
    private volatile boolean inUse;
    private volatile @Nullable Process child;

    public BuilderProcess(long maxHeapBytes, Log log) {
        this.maxHeapBytes = maxHeapBytes;
        this.log = log;
    }

    /** Until now tables were built here, which is quicker where no worker can be stalled yet. */
    public void begin() {
        inUse = true;
    }

    @Override
    public Table build(Family family, List<Box> boxes, BuildOptions options) {
        Table table = inUse && boxes.size() >= LEAST_BOXES ? buildInChild(family, boxes, options) : null;
        return table != null ? table : new BitCutsBuilder().build(family, boxes, options);
    }

    /** Null if there can be no child. */
    private synchronized @Nullable Table buildInChild(Family family, List<Box> boxes, BuildOptions options) {
        Process known = child;
        Process process = known != null && known.isAlive() ? known : start();
        if (process == null) {
            return null;
        }
        try {
            return new RemoteBuild(
                            new DataInputStream(process.getInputStream()),
                            new DataOutputStream(process.getOutputStream()))
                    .request(family, boxes, options);
        } catch (IOException ended) {
            dropChild();
            throw new HostException(
                    "the process that builds the table has ended, most likely for lack of memory; allow more, as in BITCUTS_JAVA_OPTS=-Xmx8g",
                    ended);
        } catch (OutOfMemoryError halfRead) {
            dropChild();
            throw halfRead;
        }
    }

    private @Nullable Process start() {
        try {
            // Another release may lay its tables out in another way.
            if (installedAtMs() != installedAtMs) {
                throw new IOException("BitCuts has been installed anew since this one started");
            }
            Process process = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "--enable-native-access=ALL-UNNAMED",
                            "-XX:-UsePerfData",
                            "-Xlog:disable",
                            "-XX:+DisplayVMOutputToStderr",
                            "-XX:+UseSerialGC",
                            "-XX:+ExitOnOutOfMemoryError",
                            "-Xmx" + maxHeapBytes,
                            "-Xms" + Math.min(maxHeapBytes, 64 << 20),
                            "-cp",
                            CLASS_PATH,
                            BuilderProcess.class.getName())
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            child = process;
            if (process.getInputStream().read() != GREETING) {
                throw new IOException("it did not start");
            }
            return process;
        } catch (IOException failure) {
            close();
            log.warn("tables are built in this process from now on, for lack of a child to do it: "
                    + failure.getMessage());
            return null;
        }
    }

    private static long installedAtMs() {
        return new File(CLASS_PATH.split(File.pathSeparator, 2)[0]).lastModified();
    }

    private void dropChild() {
        Process process = child;
        child = null;
        if (process != null) {
            process.destroyForcibly();
        }
    }

    @Override
    public void close() {
        inUse = false;
        dropChild();
    }

    @SuppressWarnings("SystemOut")
    public static void main(String[] arguments) throws IOException {
        ThreadPriorities.runWholeProcessInBackground();
        RemoteBuild parent = new RemoteBuild(
                new DataInputStream(System.in), new DataOutputStream(new BufferedOutputStream(System.out)));
        parent.output().write(GREETING);
        parent.output().flush();
        while (parent.serve()) {
            // The heap shrinks only at a collection, and the next build may be days away.
            System.gc();
        }
    }
}
