package io.bitcuts.bench.lookup;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.tables.table.CannotBuildException;
import java.util.HexFormat;
import java.util.StringJoiner;
import java.util.function.IntToLongFunction;

/** Rules and headers in the one spelling that dpdk-test-acl reads. */
final class RteAclText {
    private RteAclText() {}

    static String rule(Box box) {
        Family family = box.family();
        if (box.fixedBits(family.detailField()) != 0) {
            throw new CannotBuildException("dpdk-test-acl cannot express TCP flags or ICMP types");
        }
        return "@" + prefix(box, family.sourceField()) + "\t" + prefix(box, family.destinationField())
                + "\t" + range(box, family.sourcePortField()) + "\t" + range(box, family.destinationPortField())
                + "\t" + box.low(family.protocolField()) + "/" + box.fixedBits(family.protocolField());
    }

    static String header(Key key) {
        Family family = key.family();
        String addresses = family == Family.IPV4
                ? key.field(family.sourceField()) + "\t" + key.field(family.destinationField())
                : ipv6(key::field, family.sourceField()) + "\t" + ipv6(key::field, family.destinationField());
        return addresses + "\t" + key.field(family.sourcePortField()) + "\t" + key.field(family.destinationPortField())
                + "\t" + key.field(family.protocolField());
    }

    private static String range(Box box, int field) {
        return box.low(field) + " : " + box.high(field);
    }

    private static String prefix(Box box, int first) {
        int length = 0;
        for (int part = 0; part < box.family().addressWords(); part++) {
            int mask = (int) box.fixedBits(first + part);
            boolean continues =
                    length == part * Integer.SIZE && Integer.numberOfLeadingZeros(~mask) == Integer.bitCount(mask);
            if (mask != 0 && !continues) {
                throw new CannotBuildException("dpdk-test-acl cannot express a mask that is no prefix");
            }
            length += Integer.bitCount(mask);
        }
        long low = box.low(first);
        String address = box.family() == Family.IPV4
                ? (low >> 24) + "." + (low >> 16 & 0xFF) + "." + (low >> 8 & 0xFF) + "." + (low & 0xFF)
                : ipv6(box::low, first);
        return address + "/" + length;
    }

    private static String ipv6(IntToLongFunction fields, int first) {
        StringJoiner groups = new StringJoiner(":");
        for (int field = first; field < first + Family.IPV6.addressWords(); field++) {
            long part = fields.applyAsLong(field);
            groups.add(HexFormat.of().toHexDigits((short) (part >> 16)))
                    .add(HexFormat.of().toHexDigits((short) part));
        }
        return groups.toString();
    }
}
