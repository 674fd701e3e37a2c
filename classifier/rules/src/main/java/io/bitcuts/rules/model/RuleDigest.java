package io.bitcuts.rules.model;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.HexFormat;

/** Names what a rule set does. Comments, spelling and the file's name do not count; numbers and order do. */
public final class RuleDigest {
    private static final int LARGEST_RECORD_BYTES = 128;

    private RuleDigest() {}

    /** SHA-256, in hexadecimal. */
    public static String of(RuleSet rules) {
        MessageDigest digest = Sha256.start();
        ByteBuffer buffer = ByteBuffer.allocate(1 << 14);
        buffer.putInt(rules.rules().size()).putInt(rules.defaultAction().code());
        for (Space space : Space.values()) {
            buffer.putInt(rules.entries(space).size());
            for (Entry entry : rules.entries(space)) {
                if (buffer.remaining() < LARGEST_RECORD_BYTES) {
                    digest.update(buffer.flip());
                    buffer.clear();
                }
                buffer.putInt(entry.verdict());
                for (int column = 0; column < 2 * space.family().words(); column++) {
                    buffer.putLong(entry.box().column(column));
                }
            }
        }
        digest.update(buffer.flip());
        return HexFormat.of().formatHex(digest.digest());
    }
}
