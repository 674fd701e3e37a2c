package io.bitcuts.dataplane.port;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.agrona.CloseHelper;

/** The open ports of one process, in the order that the user gave them. */
public record Ports(List<Port> all) implements AutoCloseable {
    public static Ports open(List<PortSpec> specs, PortOptions options) {
        Set<PortSpec> seen = new HashSet<>();
        for (PortSpec spec : specs) {
            if (!seen.add(spec)) {
                throw spec.error("it is given twice");
            }
        }
        Map<PortSpec, Port> opened = new HashMap<>();
        try {
            for (PortKind kind : specs.stream().map(PortSpec::kind).distinct().toList()) {
                List<PortSpec> ofKind =
                        specs.stream().filter(spec -> spec.kind() == kind).toList();
                List<Port> ports = kind.open(ofKind, options);
                for (int index = 0; index < ofKind.size(); index++) {
                    opened.put(ofKind.get(index), ports.get(index));
                }
            }
        } catch (RuntimeException failure) {
            CloseHelper.quietCloseAll(new ArrayList<>(opened.values()));
            throw failure;
        }
        return new Ports(specs.stream()
                .map(spec -> Objects.requireNonNull(opened.get(spec)))
                .toList());
    }

    /** Opens ports that share nothing, one after another. On failure none stays open. */
    public static List<Port> openEach(List<PortSpec> specs, Function<PortSpec, Port> opener) {
        List<Port> ports = new ArrayList<>();
        try {
            specs.forEach(spec -> ports.add(opener.apply(spec)));
            return ports;
        } catch (RuntimeException failure) {
            CloseHelper.quietCloseAll(ports);
            throw failure;
        }
    }

    @Override
    public void close() {
        CloseHelper.closeAll(all.reversed());
    }
}
