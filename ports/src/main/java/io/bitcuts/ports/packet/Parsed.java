package io.bitcuts.ports.packet;

import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Space;
import io.bitcuts.tables.policy.Policy;
import java.util.stream.IntStream;

/** What a packet turned out to be, off the packet path. */
public sealed interface Parsed {
    /** This, or {@link Reason#SNAPPED} if the verdict of the policy depends on something that a capture left out. */
    default Parsed under(Policy policy) {
        return this;
    }

    /** The rules decide. If a capture cut off the TCP flags, the key has none set, and {@link #under} must be asked. */
    record Keyed(Space space, Key key, boolean flagsMissing) implements Parsed {
        @Override
        public Parsed under(Policy policy) {
            if (!flagsMissing) {
                return this;
            }
            int verdict = policy.decide(space, key);
            int detail = key.family().detailField();
            boolean certain = IntStream.range(1, 1 << Byte.SIZE)
                    .allMatch(flags -> policy.decide(space, key.withField(detail, flags)) == verdict);
            return certain ? this : new Keyless(Reason.SNAPPED);
        }
    }

    /** No rule decides. */
    record Keyless(Reason reason) implements Parsed {
        /** What the packet gets unless the dataplane is configured otherwise. */
        public Action defaultAction() {
            return reason == Reason.ARP ? Action.PERMIT : Action.DENY;
        }
    }
}
