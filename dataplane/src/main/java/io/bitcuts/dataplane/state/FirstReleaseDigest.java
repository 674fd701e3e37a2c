package io.bitcuts.dataplane.state;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Sha256;
import io.bitcuts.rules.model.Space;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;

/**
 * The digest by which release 1.0.0 knew a rule file. It is spelled out here field by field, so that it stays the same
 * however keys and verdicts are laid out today.
 */
final class FirstReleaseDigest {
    private static final List<Space> SPACES =
            List.of(Space.IPV4, Space.IPV6, Space.IPV4_LATER_FRAGMENT, Space.IPV6_LATER_FRAGMENT);

    /** Of the source port, the destination port, the protocol and the detail, in that release's transport word. */
    private static final int[] SHIFTS = {17, 0, 34, 42};

    private static final long BORROW_BITS = 1L << 16 | 1L << 33;
    private static final int ACTION_BITS = 9;
    private static final int LARGEST_ENTRY_BYTES = Integer.BYTES + 10 * Long.BYTES;

    private FirstReleaseDigest() {}

    /** Whether the rules had this digest. Those with a condition that 1.0.0 did not know had none. */
    static boolean matches(String digest, int ruleCount, Action defaultAction, Function<Space, List<Entry>> entries) {
        MessageDigest sum = Sha256.start();
        ByteBuffer bytes = ByteBuffer.allocate(LARGEST_ENTRY_BYTES);
        sum.update(bytes.putInt(ruleCount).putInt(defaultAction.code()).flip());
        for (Space space : SPACES) {
            List<Entry> inSpace = entries.apply(space);
            sum.update(bytes.clear().putInt(inSpace.size()).flip());
            for (Entry entry : inSpace) {
                if (!isPlain(entry)) {
                    return false;
                }
                bytes.clear()
                        .putInt(entry.rule() << ACTION_BITS | entry.action().code());
                sum.update(putColumns(entry.box(), bytes).flip());
            }
        }
        return HexFormat.of().formatHex(sum.digest()).equals(digest);
    }

    static boolean matches(String digest, RuleSet rules) {
        return matches(digest, rules.rules().size(), rules.defaultAction(), rules::entries);
    }

    static boolean isPlain(Entry entry) {
        Box box = entry.box();
        Family family = box.family();
        Box plain = Box.all(family);
        for (int field = 0; field <= family.detailField(); field++) {
            plain = family.isPort(field)
                    ? plain.withRange(field, (int) box.low(field), (int) box.high(field))
                    : plain.withBits(field, box.low(field), box.fixedBits(field));
        }
        return entry.equals(new Entry(plain, entry.rule(), entry.action()));
    }

    private static ByteBuffer putColumns(Box box, ByteBuffer bytes) {
        int ports = box.family().sourcePortField();
        for (int field = 0; field < ports; field += 2) {
            bytes.putInt((int) box.low(field)).putInt((int) box.low(field + 1));
            bytes.putInt((int) box.fixedBits(field)).putInt((int) box.fixedBits(field + 1));
        }
        long first = 0;
        long second = BORROW_BITS;
        for (int field = ports; field < ports + SHIFTS.length; field++) {
            first |= box.low(field) << SHIFTS[field - ports];
            second |= (box.family().isPort(field) ? box.high(field) : box.fixedBits(field)) << SHIFTS[field - ports];
        }
        return bytes.putLong(first).putLong(second);
    }
}
