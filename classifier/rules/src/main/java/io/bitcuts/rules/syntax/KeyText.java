package io.bitcuts.rules.syntax;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import java.util.StringJoiner;

/** Writes a header for people. */
public final class KeyText {
    private KeyText() {}

    /** As in {@code tcp 192.0.2.1:40000 > 198.51.100.7:443 flags=syn}. */
    public static String describe(Key key) {
        Family family = key.family();
        long transport = key.transport();
        int protocol = Transport.protocol(transport);
        String source = Address.of(key, family.sourceField()).toString();
        String destination = Address.of(key, family.destinationField()).toString();
        if (Transport.hasPorts(protocol) || (transport & Transport.PORT_BITS) != 0) {
            source = withPort(family, source, Transport.sourcePort(transport));
            destination = withPort(family, destination, Transport.destinationPort(transport));
        }
        String name = Protocols.NAMES.nameOf(protocol);
        String start = Character.isDigit(name.charAt(0)) ? "protocol " + name : name;
        return start + " " + source + " > " + destination + detail(transport, " ");
    }

    private static String withPort(Family family, String address, int port) {
        return (family == Family.IPV4 ? address : "[" + address + "]") + ":" + port;
    }

    /** The ICMP type or the TCP flags as a trace has them, after a separator; nothing if they are zero. */
    public static String detail(long transport, String separator) {
        int detail = Transport.detail(transport);
        if (detail == 0) {
            return "";
        }
        if (Protocols.isIcmp(Transport.protocol(transport))) {
            return separator + "icmp=" + (detail >> Byte.SIZE) + "/" + (detail & 0xFF);
        }
        StringJoiner flags = new StringJoiner("+", separator + "flags=", "");
        for (int rest = detail; rest != 0; rest &= rest - 1) {
            flags.add(Protocols.TCP_FLAGS.nameOf(Integer.lowestOneBit(rest)));
        }
        return flags.toString();
    }
}
