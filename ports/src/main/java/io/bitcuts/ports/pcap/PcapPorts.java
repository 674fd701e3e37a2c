package io.bitcuts.ports.pcap;

import io.bitcuts.ports.capture.CaptureReader;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortKind;
import io.bitcuts.ports.port.PortOptions;
import io.bitcuts.ports.port.PortSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.agrona.CloseHelper;

/** Opens {@code pcap:in=FILE,out=FILE}. */
public final class PcapPorts {
    private static final String IN = "in";
    private static final String OUT = "out";
    private static final Path STANDARD_INPUT = Path.of("-");

    private PcapPorts() {}

    public static List<Port> open(List<PortSpec> specs, PortOptions options) {
        refuseOverwrites(specs);
        Map<PortSpec, PcapInput> inputs = new HashMap<>();
        List<Port> ports = new ArrayList<>();
        try {
            // All inputs come first, so that a bad one empties no output.
            specs.forEach(spec -> file(spec, IN).ifPresent(file -> inputs.put(spec, read(file))));
            List<PcapInput> all = List.copyOf(inputs.values());
            for (PortSpec spec : specs) {
                PcapOutput output =
                        file(spec, OUT).map(file -> new PcapOutput(file, all)).orElse(null);
                ports.add(new PcapPort(spec.toString(), inputs.get(spec), output));
            }
            return ports;
        } catch (RuntimeException failure) {
            CloseHelper.quietCloseAll(inputs.values());
            CloseHelper.quietCloseAll(ports);
            throw failure;
        }
    }

    /** Whether this is a capture port without an input. */
    public static boolean onlyWrites(PortSpec spec) {
        return spec.kind() == PortKind.PCAP && file(spec, IN).isEmpty();
    }

    private static PcapInput read(Path file) {
        PcapInput input = new PcapInput();
        input.start(
                file.equals(STANDARD_INPUT) ? CaptureReader.of(System.in, "standard input") : CaptureReader.open(file));
        return input;
    }

    private static Optional<Path> file(PortSpec spec, String option) {
        Optional<String> name = spec.onlyOptions(IN, OUT).text(option);
        if (name.filter(text -> text.isEmpty() || (option.equals(OUT) && text.equals("-")))
                .isPresent()) {
            throw spec.error("write " + option + "=FILE");
        }
        return name.map(Path::of);
    }

    private static void refuseOverwrites(List<PortSpec> specs) {
        List<Path> used = new ArrayList<>();
        specs.forEach(spec -> file(spec, IN).ifPresent(used::add));
        for (PortSpec spec : specs) {
            file(spec, OUT).ifPresent(out -> {
                if (used.stream().anyMatch(other -> isSameFile(out, other))) {
                    throw spec.error(out + " is already an input or an output, and would be overwritten");
                }
                used.add(out);
            });
        }
    }

    private static boolean isSameFile(Path first, Path second) {
        try {
            return Files.isSameFile(first, second) && (Files.isRegularFile(first) || Files.notExists(first));
        } catch (IOException notThereYet) {
            return first.toAbsolutePath()
                    .normalize()
                    .equals(second.toAbsolutePath().normalize());
        }
    }
}
