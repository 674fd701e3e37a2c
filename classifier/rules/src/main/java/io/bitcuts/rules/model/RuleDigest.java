package io.bitcuts.rules.model;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.TreeMap;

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
                if (entry.guard() != null) {
                    digest.update(buffer.flip());
                    buffer.clear();
                    digest.update((entry.guard() + "\n").getBytes(StandardCharsets.UTF_8));
                }
            }
        }
        digest.update(buffer.flip());
        new TreeMap<>(rules.sets()).forEach((name, set) -> {
            digest.update((name + "\n").getBytes(StandardCharsets.UTF_8));
            set.members()
                    .forEach(member -> digest.update(buffer.clear()
                            .putLong(member.value().high())
                            .putLong(member.value().low())
                            .putInt(member.family().ordinal())
                            .putInt(member.mask().bitCount())
                            .flip()));
        });
        return HexFormat.of().formatHex(digest.digest());
    }
}
