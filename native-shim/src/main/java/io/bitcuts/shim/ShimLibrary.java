package io.bitcuts.shim;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * One back end's shared object, loaded on first use. The calls here are for setting up and asking, and take ints,
 * strings and pointers; {@link BurstCall} is for the packet path.
 */
public enum ShimLibrary {
    XDP("xdp", "libxdp-dev libbpf-dev", "libxdp1 libbpf1"),
    DPDK("dpdk", "libdpdk-dev dpdk", "dpdk");

    /** Why a back end cannot be loaded, and the command that mends it. */
    public record Lack(String cause, String remedy) {}

    private final String label;
    private final String buildPackages;
    private final String runPackages;

    @SuppressWarnings("ImmutableEnumChecker")
    private volatile @Nullable SymbolLookup symbols;

    /** Links are asked about many times a second, and a new handle would be compiled anew. */
    @SuppressWarnings("ImmutableEnumChecker")
    private final Map<String, MethodHandle> handles = new ConcurrentHashMap<>();

    ShimLibrary(String label, String buildPackages, String runPackages) {
        this.label = label;
        this.buildPackages = buildPackages;
        this.runPackages = runPackages;
    }

    public boolean loaded() {
        return symbols != null;
    }

    /** Loads the library if it can. */
    public synchronized Optional<Lack> lack() {
        if (symbols != null) {
            return Optional.empty();
        }
        Path folder = Path.of(System.getProperty("bitcuts.native.dir", "/nonexistent"))
                .toAbsolutePath();
        Path file = folder.resolve("libbitcuts-" + label + ".so");
        try {
            symbols = SymbolLookup.libraryLookup(file, Arena.global());
            return Optional.empty();
        } catch (IllegalArgumentException failure) {
            return Optional.of(new LoadFailure(label, buildPackages, runPackages, file).explain());
        }
    }

    public MemorySegment symbol(String name) {
        Optional<Lack> lack = lack();
        SymbolLookup loaded = symbols;
        if (loaded == null) {
            throw new HostException(
                    lack.orElseThrow().cause() + "; " + lack.orElseThrow().remedy());
        }
        return loaded.findOrThrow(name);
    }

    /** Calls a function that returns a negated errno value on failure. */
    public int call(String name, Object... arguments) {
        int result = (int) invoke(name, FunctionDescriptor.of(JAVA_INT), arguments);
        if (result < 0) {
            throw failure(-result);
        }
        return result;
    }

    /** Calls a function that returns NULL on failure. */
    public MemorySegment pointer(String name, Object... arguments) {
        MemorySegment result = (MemorySegment) invoke(name, FunctionDescriptor.of(ADDRESS), arguments);
        if (result.address() == 0) {
            throw failure(0);
        }
        return result;
    }

    public ShimReply facts(String name, Object... arguments) {
        return ShimReply.parse(text(pointer(name, arguments)));
    }

    /** Calls a function that returns nothing. */
    public void run(String name, Object... arguments) {
        invoke(name, FunctionDescriptor.ofVoid(), arguments);
    }

    private ShimException failure(int errno) {
        return new ShimException(text(pointer("bc_error")), errno);
    }

    static String text(MemorySegment start) {
        return start.reinterpret(Integer.MAX_VALUE).getString(0);
    }

    private Object invoke(String name, FunctionDescriptor result, Object... arguments) {
        MemoryLayout[] layouts = Arrays.stream(arguments)
                .map(argument -> argument instanceof Integer ? JAVA_INT : ADDRESS)
                .toArray(MemoryLayout[]::new);
        try (Arena arena = Arena.ofConfined()) {
            Object[] values = Arrays.stream(arguments)
                    .map(argument -> argument instanceof String text ? arena.allocateFrom(text) : argument)
                    .toArray();
            return Libc.invoke(
                    handles.computeIfAbsent(
                            name,
                            _ -> Linker.nativeLinker()
                                    .downcallHandle(symbol(name), result.appendArgumentLayouts(layouts))),
                    values);
        }
    }
}
