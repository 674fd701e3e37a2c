package io.bitcuts.trafficgen.traffic;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.guard.ConnectionState;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.text.Text;
import io.bitcuts.trafficgen.traffic.PlannedConnection.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses connections that the rules permit, from the TCP headers of some traffic with their source ports varied. */
public final class ConnectionPlan {
    public static final int MAX_CONNECTIONS = 4_000_000;

    private static final int FIRST_CLIENT_PORT = 1024;
    private static final int CLIENT_PORTS = 65_536 - FIRST_CLIENT_PORT;

    /** Of each kind of probe there is one for this many connections, so that they hardly bear on the rate. */
    private static final int CONNECTIONS_PER_PROBE = 64;

    private static final Set<ConnectionState> NEW = Set.of(ConnectionState.NEW);
    private static final Set<ConnectionState> ESTABLISHED = Set.of(ConnectionState.ESTABLISHED);
    private static final Set<ConnectionState> STRAY = EnumSet.of(ConnectionState.NEW, ConnectionState.INVALID);

    private final List<Traffic> traffic;
    private final FrameLayout layout;
    private final int asked;
    private final List<PlannedConnection> connections = new ArrayList<>();
    private final Set<Key> taken = new HashSet<>();

    /** Takes the traffic of both directions. Connections are opened from outside, and if so asked, from inside too. */
    public ConnectionPlan(List<Traffic> traffic, FrameLayout layout, int asked, boolean fromInsideToo) {
        this.traffic = traffic;
        this.layout = layout;
        this.asked = asked;
        List<PlannedConnection> seeds = new ArrayList<>(seeds(Direction.FORWARD));
        if (fromInsideToo) {
            seeds.addAll(seeds(Direction.REVERSE));
        }
        Collections.shuffle(seeds, new SplittableRandom(layout.seed()));
        choose(seeds, true);
        choose(seeds, false);
        if (connections.size() < asked) {
            throw new InputException("the rules let only " + Text.count(connections.size(), "connection")
                    + " open from the"
                    + " TCP headers of traffic " + traffic.getFirst().name() + "; a connection needs its replies"
                    + " permitted, as by --stateful or --reverse permit"
                    + (fromInsideToo ? "" : ", and --both-ways opens them from inside too"));
        }
    }

    private List<PlannedConnection> seeds(Direction direction) {
        return traffic.get(direction.ordinal()).keys().stream()
                .filter(key -> Transport.protocol(key.transport()) == Transport.TCP)
                .map(key -> new PlannedConnection(key.withField(key.family().detailField(), 0), direction, true))
                .distinct()
                .toList();
    }

    /** Tries each seed with its own source port, and with further ones for as long as some of those open. */
    private void choose(List<PlannedConnection> seeds, boolean sure) {
        List<PlannedConnection> fertile = seeds;
        for (int variant = 0; connections.size() < asked && !fertile.isEmpty() && variant < CLIENT_PORTS; ) {
            int each = variant == 0
                    ? 1
                    : Math.min(Math.ceilDiv(asked - connections.size(), fertile.size()), CLIENT_PORTS - variant);
            List<PlannedConnection> tried = new ArrayList<>();
            for (int end = variant + each; variant < end; variant++) {
                for (PlannedConnection seed : fertile) {
                    tried.add(new PlannedConnection(variant(seed.key(), variant), seed.direction(), sure));
                }
            }
            BitSet opens = opening(tried, sure);
            opens.stream().mapToObj(tried::get).forEach(this::take);
            List<PlannedConnection> before = fertile;
            fertile = opens.stream()
                    .map(index -> index % before.size())
                    .distinct()
                    .mapToObj(before::get)
                    .toList();
        }
    }

    private static Key variant(Key key, int variant) {
        int field = key.family().sourcePortField();
        return variant == 0
                ? key
                : key.withField(field, FIRST_CLIENT_PORT + (key.field(field) + variant) % CLIENT_PORTS);
    }

    private void take(PlannedConnection connection) {
        Key key = connection.key();
        if (connections.size() < asked && !inUse(key) && !key.equals(Traffic.mirrored(key))) {
            taken.add(key);
            connections.add(connection);
        }
    }

    private boolean inUse(Key key) {
        return taken.contains(key) || taken.contains(Traffic.mirrored(key));
    }

    /** Those whose handshake is sure to pass, or else those whose handshake may. */
    private BitSet opening(List<PlannedConnection> tried, boolean sure) {
        BitSet opens = new BitSet();
        opens.set(0, tried.size());
        for (Step step : Step.HANDSHAKE) {
            for (Direction way : Direction.values()) {
                int[] indices = opens.stream()
                        .filter(index -> tried.get(index).direction(step) == way)
                        .toArray();
                List<Key> keys = Arrays.stream(indices)
                        .mapToObj(index -> tried.get(index).key(step))
                        .toList();
                int[] verdicts = traffic.get(way.ordinal())
                        .expected()
                        .of(
                                keys,
                                at -> new SentFields(layout.facing(way), FrameWriter.segmentIpBytes(keys.get(at))),
                                key -> step == Step.SYN ? NEW : ESTABLISHED);
                for (int at = 0; at < indices.length; at++) {
                    opens.set(
                            indices[at],
                            ExpectedVerdicts.passes(verdicts[at])
                                    || (!sure && verdicts[at] == ExpectedVerdicts.UNKNOWABLE));
                }
            }
        }
        return opens;
    }

    /** Those that are sure to open come first. */
    public List<PlannedConnection> connections() {
        return connections;
    }

    /** The data of open connections in both directions, among SYNs and unsolicited replies that must be denied. */
    public List<Traffic> dataOf(List<PlannedConnection> open) {
        return Stream.of(Direction.values()).map(way -> dataOf(open, way)).toList();
    }

    private Traffic dataOf(List<PlannedConnection> open, Direction way) {
        Map<Key, Set<ConnectionState>> probes = new LinkedHashMap<>();
        int most = Math.ceilDiv(open.size(), CONNECTIONS_PER_PROBE);
        denied(seeds(way).stream().map(PlannedConnection::key), Step.SYN, NEW, way)
                .limit(most)
                .forEach(key -> probes.put(key, NEW));
        Stream<Key> replies = seeds(Direction.ofPort(way.ordinal() + 1)).stream()
                .map(seed -> Traffic.mirrored(
                        seed.key().withField(seed.key().family().sourcePortField(), FIRST_CLIENT_PORT - 1)));
        denied(replies, Step.ACK, STRAY, way).limit(most).forEach(key -> probes.put(key, STRAY));

        List<Key> keys = new ArrayList<>(probes.keySet());
        open.forEach(connection -> keys.add(connection.data(way)));
        // In the order of their opening, the device would find them side by side in its memory.
        Collections.shuffle(keys, new SplittableRandom(layout.seed() + way.ordinal()));
        Traffic origin = traffic.get(way.ordinal());
        return new Traffic(
                origin.name(), origin.expected(), keys, key -> probes.getOrDefault(key, ESTABLISHED), 0, 0, List.of());
    }

    /** Only what is denied at every size opens nothing, and so stays denied however often it is sent. */
    private Stream<Key> denied(Stream<Key> flows, Step step, Set<ConnectionState> states, Direction way) {
        List<Key> keys = flows.filter(key -> !inUse(key)).map(step::on).toList();
        FrameWriter writer = new FrameWriter(layout, Stamp.BLANK);
        BitSet open = new BitSet();
        for (int position = 0; position < layout.size().pattern().size(); position++) {
            int sized = position;
            int[] verdicts = traffic.get(way.ordinal())
                    .expected()
                    .of(
                            keys,
                            at -> new SentFields(layout.facing(way), writer.ipBytes(keys.get(at), sized)),
                            key -> states);
            IntStream.range(0, verdicts.length)
                    .filter(at -> verdicts[at] == ExpectedVerdicts.UNKNOWABLE || ExpectedVerdicts.passes(verdicts[at]))
                    .forEach(open::set);
        }
        return IntStream.range(0, keys.size()).filter(at -> !open.get(at)).mapToObj(keys::get);
    }
}
