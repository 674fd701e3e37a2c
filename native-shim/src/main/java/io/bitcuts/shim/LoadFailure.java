package io.bitcuts.shim;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import io.bitcuts.shim.ShimLibrary.Lack;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds out why a back end's shared object did not load. */
record LoadFailure(String label, String buildPackages, String runPackages, Path file) {
    private static final Pattern MISSING = Pattern.compile("(lib[\\w-]+)\\.so\\.(\\d+): ");
    private static final int RTLD_NOW = 2;
    private static final int SHOWN_ERRORS = 3;

    Lack explain() {
        if (Files.exists(file)) {
            return unloadable(loaderError(), read(Path.of("/etc/ld.so.cache"), StandardCharsets.ISO_8859_1));
        }
        Path log = file.resolveSibling("libbitcuts-" + label + ".failed");
        return Files.exists(log)
                ? new Lack(
                        "the " + label + " back end failed to build: " + firstErrors(log),
                        "see all of the compiler's words in " + log + ", and build it again with: " + build())
                : new Lack("this build has no " + label + " back end", installAndBuild());
    }

    /** @param installed any text in which the host's libraries are named, such as the loader's cache */
    Lack unloadable(String loaderError, String installed) {
        Matcher missing = MISSING.matcher(loaderError);
        if (!missing.lookingAt()) {
            return new Lack("the " + label + " back end does not load (" + loaderError + ")", installAndBuild());
        }
        String library = missing.group(1);
        int needed = Integer.parseInt(missing.group(2));
        List<Integer> present = Pattern.compile(library + "\\.so\\.(\\d{1,4})")
                .matcher(installed)
                .results()
                .map(found -> Integer.valueOf(found.group(1)))
                .sorted()
                .toList();
        String need = "this build is for " + release(library, needed);
        return present.isEmpty() || present.contains(needed)
                ? new Lack(need + ", which is not installed", "sudo apt-get install " + runPackages)
                : new Lack(need + ", and this host has " + release(library, present.getLast()), installAndBuild());
    }

    /** DPDK's ABI is numbered for the year after its November release. */
    private static String release(String library, int abi) {
        return library.startsWith("librte_") ? "DPDK " + (abi - 1) + ".11" : library + ".so." + abi;
    }

    /** The JDK keeps the loader's message to itself, so this fails once more to hear it. */
    private String loaderError() {
        MethodHandle open = Libc.function("dlopen", FunctionDescriptor.of(ADDRESS, ADDRESS, JAVA_INT));
        MethodHandle error = Libc.function("dlerror", FunctionDescriptor.of(ADDRESS));
        // A handle's first call links it, and the look-ups of that would clear the message.
        Libc.invoke(error);
        try (Arena arena = Arena.ofConfined()) {
            Libc.invoke(open, arena.allocateFrom(file.toString()), RTLD_NOW);
            MemorySegment text = (MemorySegment) Libc.invoke(error);
            return text.address() == 0 ? "no reason given" : ShimLibrary.text(text);
        }
    }

    private static String firstErrors(Path log) {
        List<String> lines = read(log, StandardCharsets.UTF_8).lines().toList();
        List<String> errors = lines.stream()
                .filter(line -> line.matches(".*(error|undefined reference|cannot find).*"))
                .toList();
        return String.join(
                "; ",
                (errors.isEmpty() ? lines : errors).stream().limit(SHOWN_ERRORS).toList());
    }

    private String installAndBuild() {
        return "sudo apt-get install gcc libc6-dev pkgconf " + buildPackages + " && " + build();
    }

    /** A package has the sources inside the folder of its shared objects, and a checkout has them in their module. */
    private String build() {
        Path folder = file.resolveSibling("");
        Path inCheckout = folder.resolve("../../src/main/c/build.sh").normalize();
        Path script = Files.exists(inCheckout) ? inCheckout : folder.resolve("src/build.sh");
        return (Files.isWritable(folder) ? "" : "sudo ") + quoted(script) + " " + quoted(folder) + " " + label;
    }

    private static String quoted(Path path) {
        return "'" + path.toString().replace("'", "'\\''") + "'";
    }

    private static String read(Path path, Charset charset) {
        try {
            return new String(Files.readAllBytes(path), charset);
        } catch (IOException absent) {
            return "";
        }
    }
}
