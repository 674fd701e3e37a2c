package io.bitcuts.shim;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Which CPUs a thread may run on. A new thread or process inherits the set of the thread that starts it. */
public final class Affinity {
    private static final long SET_BYTES = 1024;
    private static final int CALLING_THREAD = 0;
    private static final FunctionDescriptor SIGNATURE = FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_LONG, ADDRESS);
    private static final MethodHandle GET = Libc.function("sched_getaffinity", SIGNATURE);
    private static final MethodHandle SET = Libc.function("sched_setaffinity", SIGNATURE);

    /** The process id names the launcher's first thread, which nothing here pins. */
    private static final List<Integer> ALLOWED =
            read((int) ProcessHandle.current().pid());

    private Affinity() {}

    /** The CPUs that this process was given, in rising order. */
    public static List<Integer> allowedCpus() {
        return ALLOWED;
    }

    public static List<Integer> ofCurrentThread() {
        return read(CALLING_THREAD);
    }

    public static void pinCurrentThread(int cpu) {
        restrictCurrentThread(List.of(cpu));
    }

    public static void restrictCurrentThread(List<Integer> cpus) {
        if (!write(CALLING_THREAD, cpus)) {
            throw new HostException("cannot run a thread on CPUs " + cpus + "; this process may use " + ALLOWED);
        }
    }

    /** Gives other CPUs to each thread that has exactly the first ones, the JVM's collectors and compilers included. */
    public static void moveThreads(List<Integer> from, List<Integer> to) {
        for (NativeThread task : NativeThread.all()) {
            int thread = task.id();
            try {
                if (thread != ProcessHandle.current().pid() && read(thread).equals(from)) {
                    write(thread, to);
                }
            } catch (HostException ended) {
                // The thread is gone.
            }
        }
    }

    private static boolean write(int thread, List<Integer> cpus) {
        BitSet bits = new BitSet();
        cpus.forEach(bits::set);
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment set = arena.allocateFrom(JAVA_BYTE, Arrays.copyOf(bits.toByteArray(), (int) SET_BYTES));
            return Libc.call(SET, thread, SET_BYTES, set) == 0;
        }
    }

    private static List<Integer> read(int thread) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment set = arena.allocate(SET_BYTES, Long.BYTES);
            if (Libc.call(GET, thread, SET_BYTES, set) != 0) {
                throw new HostException("cannot read which CPUs this process may use");
            }
            return BitSet.valueOf(set.toArray(JAVA_BYTE)).stream().boxed().toList();
        }
    }
}
