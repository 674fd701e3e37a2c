package io.bitcuts.cli.classify;

import io.bitcuts.ports.packet.Parsed;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.syntax.Network;
import java.util.List;

/** Tells a packet's direction by its source, since a trace or a capture does not say where it arrived. */
final class InsideNetworks {
    private final List<Box> sources;

    InsideNetworks(List<String> prefixes) {
        sources = prefixes.stream().map(InsideNetworks::source).toList();
    }

    private static Box source(String prefix) {
        try {
            Network network = Network.parseSubnet(prefix.strip());
            return network.asSource(Box.all(network.family()));
        } catch (InputException bad) {
            throw new InputException("--inside: " + bad.getMessage(), bad);
        }
    }

    boolean isEmpty() {
        return sources.isEmpty();
    }

    Direction directionOf(Parsed input) {
        boolean inside = input instanceof Parsed.Keyed keyed
                && sources.stream().anyMatch(box -> box.family() == keyed.key().family() && box.matches(keyed.key()));
        return inside ? Direction.REVERSE : Direction.FORWARD;
    }
}
