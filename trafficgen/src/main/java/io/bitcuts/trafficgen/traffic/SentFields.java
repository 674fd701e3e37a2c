package io.bitcuts.trafficgen.traffic;

import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import java.util.OptionalLong;

/**
 * What {@link FrameWriter} puts in a frame besides its key.
 *
 * @param ipBytes the length of the IP packet
 */
public record SentFields(FrameLayout layout, int ipBytes) {
    /** Empty for what the frame does not settle, such as the time. */
    OptionalLong value(Field field, Key key) {
        return switch (field) {
            case TOS, OPTION_BYTES, EXTENSION_HEADERS, SEGMENTS_LEFT -> OptionalLong.of(0);
            case TTL -> OptionalLong.of(FrameWriter.HOP_LIMIT);
            case LENGTH -> OptionalLong.of(ipBytes);
            case VLAN -> OptionalLong.of(layout.vlan().orElse(Field.UNTAGGED));
            case SOURCE_MAC -> OptionalLong.of(layout.source().bits());
            case DESTINATION_MAC -> OptionalLong.of(layout.destination().bits());
            case FRAGMENT -> OptionalLong.of(key.family() == Family.IPV4 ? FrameWriter.DONT_FRAGMENT : 0);
            case ROUTING_TYPE -> OptionalLong.of(Field.NO_ROUTING_HEADER);
            case NEXT_HEADER -> OptionalLong.of(Transport.protocol(key.transport()));
            default -> OptionalLong.empty();
        };
    }
}
