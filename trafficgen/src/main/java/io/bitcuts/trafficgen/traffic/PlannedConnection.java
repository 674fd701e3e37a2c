package io.bitcuts.trafficgen.traffic;

import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.model.Direction;
import java.util.List;

/**
 * A TCP connection between a host on each side of the device.
 *
 * @param key the header of the side that opens it, without flags
 * @param direction the way that its SYN travels
 * @param sure whether a right filter is sure to let its handshake through
 */
public record PlannedConnection(Key key, Direction direction, boolean sure) {
    /** One segment of a connection. */
    public enum Step {
        SYN(0x02),
        SYN_ACK(0x12),
        ACK(0x10),
        RESET(0x04);

        public static final List<Step> HANDSHAKE = List.of(SYN, SYN_ACK, ACK);

        private final int flags;

        Step(int flags) {
            this.flags = flags;
        }

        Key on(Key key) {
            return key.withField(key.family().detailField(), flags);
        }
    }

    Key key(Step step) {
        return step.on(step == Step.SYN_ACK ? Traffic.mirrored(key) : key);
    }

    Direction direction(Step step) {
        return step == Step.SYN_ACK ? Direction.ofPort(direction.ordinal() + 1) : direction;
    }

    /** The header of its data, in either direction. */
    Key data(Direction way) {
        return Step.ACK.on(way == direction ? key : Traffic.mirrored(key));
    }
}
