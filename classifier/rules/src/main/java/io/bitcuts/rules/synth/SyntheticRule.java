package io.bitcuts.rules.synth;

import io.bitcuts.rules.header.Words;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.rules.syntax.PortRange;
import java.util.HexFormat;

/** One drawn rule. Protocol 0 stands for any. */
record SyntheticRule(
        Network source, Network destination, PortRange sourcePorts, PortRange destinationPorts, int protocol) {

    /** The logarithm of the number of headers that match, in sixteenths of a bit. */
    int breadth() {
        int fixedBits = source.mask().bitCount() + destination.mask().bitCount() + (protocol == 0 ? 0 : Byte.SIZE);
        double portBits = StrictMath.log((double) size(sourcePorts) * size(destinationPorts)) / StrictMath.log(2);
        return (int) (16 * (2 * source.family().addressBits() + Byte.SIZE - fixedBits + portBits));
    }

    private static int size(PortRange ports) {
        return ports.high() - ports.low() + 1;
    }

    /** Equal for equal rules, and the same in every run. */
    long fingerprint() {
        long hash = mix(mix(protocol, source), destination);
        hash = Words.mix(hash, (long) sourcePorts.low() << Short.SIZE | sourcePorts.high());
        return Words.mix(hash, (long) destinationPorts.low() << Short.SIZE | destinationPorts.high());
    }

    private static long mix(long hash, Network network) {
        long withLength = Words.mix(Words.mix(hash, 1), network.mask().bitCount());
        return Words.mix(
                Words.mix(withLength, network.value().high()), network.value().low());
    }

    String line() {
        String protocolText = HexFormat.of().withUpperCase().toHexDigits((byte) protocol);
        return "@" + text(source) + "\t" + text(destination) + "\t" + text(sourcePorts) + "\t" + text(destinationPorts)
                + "\t0x" + protocolText + (protocol == 0 ? "/0x00" : "/0xFF") + "\t0x0000/0x0000";
    }

    private static String text(Network network) {
        return network.value().toFullString() + "/" + network.mask().bitCount();
    }

    private static String text(PortRange ports) {
        return ports.low() + " : " + ports.high();
    }
}
