package io.bitcuts.trafficgen.traffic;

import static io.bitcuts.rules.guard.ConnectionState.ESTABLISHED;
import static io.bitcuts.rules.guard.ConnectionState.INVALID;
import static io.bitcuts.rules.guard.ConnectionState.NEW;

import io.bitcuts.rules.guard.ConnectionState;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The states that a tracker may give frames that are sent over and over, outside any conversation. The device is taken to
 * know no connection from before, so only a flow whose mirror image is sent too can become established.
 */
final class FlowStates implements Function<Key, Set<ConnectionState>> {
    private static final int SYN = 0x02;
    private static final int MIXED = -1;

    /** For each flow, the flags or the ICMP type that all its headers have. */
    private final Map<Key, Integer> details = new HashMap<>();

    FlowStates(Stream<Key> sent) {
        sent.forEach(key -> details.merge(
                flow(key), Transport.detail(key.transport()), (one, other) -> one.equals(other) ? one : MIXED));
    }

    private static Key flow(Key key) {
        return key.withField(key.family().detailField(), 0);
    }

    @Override
    public Set<ConnectionState> apply(Key key) {
        boolean answered = details.containsKey(Traffic.mirrored(flow(key)));
        int detail = details.getOrDefault(flow(key), MIXED);
        int protocol = Transport.protocol(key.transport());
        if (protocol == Transport.UDP) {
            return answered ? EnumSet.of(NEW, ESTABLISHED) : EnumSet.of(NEW);
        }
        boolean icmp = protocol == key.family().icmp();
        int echoRequest = (key.family() == Family.IPV4 ? 8 : 128) << Byte.SIZE;
        if (!answered && ((protocol == Transport.TCP && detail == SYN) || (icmp && detail == echoRequest))) {
            return EnumSet.of(NEW);
        }
        return answered || icmp ? EnumSet.allOf(ConnectionState.class) : EnumSet.of(NEW, INVALID);
    }
}
