package io.bitcuts.cli.rules;

import io.bitcuts.ports.packet.SampleFrames;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Region;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.syntax.Protocols;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Frames drawn inside a rule set's entries, at their edges, and just outside them. */
final class EdgeFrames {
    private static final int[] HOP_LIMITS = {2, 3, 5, 6, 64, 64, 65, 254, 255, 255};
    private static final int[] TYPES_OF_SERVICE = {0, 0, 0x10, 0x20, 0x22, 0xB8};
    private static final int ROUTING = 43;
    private static final int DESTINATION_OPTIONS = 60;

    private EdgeFrames() {}

    /** They are numbered from 0. Some repeat an earlier header, as limits and connections need. */
    static List<byte[]> draw(RuleSet rules, List<Family> families, int count, Random random) {
        boolean tracks = rules.tracksConnections();
        List<Key> keys = new ArrayList<>();
        while (keys.size() < count) {
            Family family = families.get(random.nextInt(families.size()));
            Key key = !keys.isEmpty() && random.nextInt(5) == 0
                    ? keys.get(random.nextInt(keys.size()))
                    : near(rules, family, random);
            int protocol = Transport.protocol(key.transport());
            // These frames have no chunks or the like, so the kernel's tracker would call them invalid.
            boolean hollow = tracks && (protocol == Transport.SCTP || protocol == Transport.DCCP);
            if (!Protocols.IPV6_EXTENSION_HEADERS.contains(protocol) && !hollow) {
                keys.add(key);
            }
        }
        return IntStream.range(0, count)
                .mapToObj(number -> frame(keys.get(number), number, random))
                .toList();
    }

    private static Key near(RuleSet rules, Family family, Random random) {
        List<Entry> entries = rules.entries(Space.whole(family));
        Key usual = NumberedFrames.key(family, random);
        if (entries.isEmpty() || random.nextInt(8) == 0) {
            return usual;
        }
        Box box = entries.get(random.nextInt(entries.size())).box();
        Key inside = Region.of(box).sample(random);
        int outside = random.nextInt(3 * family.fields());
        return Key.ofFields(family, field -> {
            if (box.low(field) == 0 && box.high(field) == family.fieldMax(field)) {
                return usual.field(field);
            }
            int step = field == outside ? 1 : 0;
            return switch (random.nextInt(3 - step)) {
                case 0 -> box.low(field) - step;
                case 1 -> box.high(field) + step;
                default -> inside.field(field);
            };
        });
    }

    private static byte[] frame(Key key, int number, Random random) {
        byte[] frame = SampleFrames.plain(key);
        boolean ipv4 = key.family() == Family.IPV4;
        if (random.nextInt(8) == 0) {
            frame = ipv4
                    ? SampleFrames.withOptions(frame, 1 + random.nextInt(2))
                    : SampleFrames.withExtension(frame, random.nextBoolean() ? ROUTING : DESTINATION_OPTIONS);
        }
        int service = TYPES_OF_SERVICE[random.nextInt(TYPES_OF_SERVICE.length)];
        frame = SampleFrames.withChar(frame, 14, ipv4 ? frame[14] << Byte.SIZE | service : 0x6000 | service << 4);
        return NumberedFrames.numbered(frame, number, HOP_LIMITS[random.nextInt(HOP_LIMITS.length)]);
    }
}
