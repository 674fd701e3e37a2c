package io.bitcuts.bench.soak;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Region;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.trafficgen.traffic.Traffic;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;

/** The headers that a soak sends. Each is drawn inside a rule, and is one that a real frame can have. */
final class SoakKeys {
    private static final int KEYS = 1 << 14;
    private static final int MOST_DRAWS = 16 * KEYS;
    private static final int SYN = 0x02;
    private static final int ECHO_REQUEST = 8 << Byte.SIZE;
    private static final Family FAMILY = Family.IPV4;

    private SoakKeys() {}

    /** With tracking, each opens a connection and none answers another, so that the rules alone decide its fate. */
    static List<Key> inside(RuleSet rules, boolean tracked) {
        if (rules.conditions().findAny().isPresent()) {
            throw new InputException(
                    rules.name() + ": the soak needs rules that test only addresses, ports, protocols and flags");
        }
        List<Box> boxes = rules.boxes(Space.IPV4);
        if (boxes.isEmpty()) {
            throw new InputException(rules.name() + ": the soak needs IPv4 rules");
        }
        SplittableRandom random = new SplittableRandom(1);
        List<Key> keys = new ArrayList<>();
        Set<Key> replies = new HashSet<>();
        for (int draw = 0; draw < MOST_DRAWS && keys.size() < KEYS; draw++) {
            Key key = opener(Region.of(boxes.get(random.nextInt(boxes.size()))).sample(random));
            Key reply = Traffic.mirrored(key);
            boolean opens = Transport.protocol(key.transport()) != Transport.ICMPV6 && !key.equals(reply);
            if (!tracked || (opens && !replies.contains(key))) {
                keys.add(key);
                replies.add(reply);
            }
        }
        if (keys.size() < KEYS) {
            throw new InputException(rules.name() + ": too few headers inside these rules can open a connection");
        }
        return keys;
    }

    private static Key opener(Key drawn) {
        int protocol = Transport.protocol(drawn.transport());
        Key key = drawn.withField(
                FAMILY.detailField(),
                switch (protocol) {
                    case Transport.TCP -> SYN;
                    case Transport.ICMP -> ECHO_REQUEST;
                    default -> 0;
                });
        return Transport.hasPorts(protocol)
                ? key
                : key.withField(FAMILY.sourcePortField(), 0).withField(FAMILY.destinationPortField(), 0);
    }
}
