package io.bitcuts.dataplane.status;

import io.bitcuts.dataplane.connections.ConnectionCounts;
import io.bitcuts.dataplane.http.Response;
import io.bitcuts.dataplane.rules.RuleTraffic;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Exemplars;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** A {@link Status} in Prometheus's text format. */
public final class Metrics {
    private static final String PREFIX = "bitcuts_";
    private static final double[] STALL_BOUNDS_SECONDS = {
        1e-4, 2.5e-4, 5e-4, 1e-3, 2.5e-3, 1e-2, 1e-1, Double.POSITIVE_INFINITY
    };

    private final List<MetricSnapshot> families = new ArrayList<>();

    private record Point(Labels labels, double value) {}

    private Metrics() {}

    /** With {@code traffic}, each rule gets series of its own. */
    public static Response of(Status status, @Nullable Directions<RuleTraffic> traffic) {
        Metrics metrics = new Metrics();
        metrics.addFrames(status);
        metrics.addDirections(status.directions());
        metrics.addWorkers(status.workers());
        metrics.addPorts(status.ports());
        metrics.addStalls(StallCodec.decode(status.stallsNs().histogram()));
        metrics.addRules(status);
        if (status.connections() != null) {
            metrics.addConnections(status.connections());
        }
        if (traffic != null) {
            metrics.addEachRule(traffic);
        }
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        try {
            PrometheusTextFormatWriter.create().write(text, new MetricSnapshots(metrics.families));
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return Response.of(Response.OK, PrometheusTextFormatWriter.CONTENT_TYPE, text.toByteArray());
    }

    private void addFrames(Status status) {
        counter("arrived_packets", "Frames taken from the ports.", only(status.arrived()));
        counter("received_packets", "Frames received.", only(status.received()));
        counter("received_bytes", "Sizes of the frames received, FCS included.", only(status.receivedBytes()));
        counter("permitted_packets", "Frames permitted.", only(status.permitted()));
        counter("denied_packets", "Frames denied.", byReason(status.deniedBy()));
        counter("transmitted_packets", "Frames that a port took.", only(status.transmitted()));
        counter("dropped_packets", "Permitted frames that did not leave.", byReason(status.dropped()));
        gauge(
                "heap_bytes",
                "Heap in use after the latest collection.",
                only(status.memory().heapBytes()));
        gauge(
                "off_heap_bytes",
                "Resident memory outside the heap.",
                only(status.memory().offHeapBytes()));
    }

    /** These have names of their own, since a new label would split the released series. */
    private void addDirections(Map<String, Status.OfDirection> all) {
        counter("direction_received_packets", "Frames received.", byDirection(all, own -> only(own.received())));
        counter(
                "direction_received_bytes",
                "Sizes of the frames received, FCS included.",
                byDirection(all, own -> only(own.receivedBytes())));
        counter("direction_permitted_packets", "Frames permitted.", byDirection(all, own -> only(own.permitted())));
        counter("direction_denied_packets", "Frames denied.", byDirection(all, own -> byReason(own.deniedBy())));
        counter(
                "direction_dropped_packets",
                "Permitted frames that did not leave.",
                byDirection(all, own -> byReason(own.dropped())));
        gauge("direction_rules", "Rules in effect.", byDirection(all, own -> only(own.ruleCount())));
    }

    private static <T> Stream<Point> byDirection(Map<String, T> all, Function<T, Stream<Point>> points) {
        return all.entrySet().stream()
                .flatMap(own -> points.apply(own.getValue())
                        .map(point -> new Point(point.labels().add("direction", own.getKey()), point.value())));
    }

    /** Shared rules count for both directions together, so their series have no such label. */
    private static Stream<Point> byOwner(Directions<RuleTraffic> traffic, Function<RuleTraffic, Stream<Point>> points) {
        return traffic.shared()
                ? points.apply(traffic.forward())
                : byDirection(
                        traffic.owners().stream().collect(Collectors.toMap(Direction::toString, traffic::get)), points);
    }

    private void addWorkers(List<Status.OfWorker> workers) {
        counter("worker_received_packets", "Frames received by a worker.", each(workers, Status.OfWorker::received));
        counter("worker_busy_seconds", "Time spent moving frames.", each(workers, Status.OfWorker::busySeconds));
    }

    private static Stream<Point> each(List<Status.OfWorker> workers, ToDoubleFunction<Status.OfWorker> value) {
        return IntStream.range(0, workers.size())
                .mapToObj(index -> new Point(
                        Labels.of(
                                "worker",
                                "" + index,
                                "cpu",
                                "" + workers.get(index).cpu()),
                        value.applyAsDouble(workers.get(index))));
    }

    private void addPorts(List<Status.OfPort> ports) {
        gauge(
                "port_up",
                "Whether a port's link is up.",
                ports.stream().map(port -> new Point(Labels.of("port", port.port()), port.linkUp() ? 1 : 0)));
        counter("port_device_events", "A device's own counts.", ports.stream().flatMap(Metrics::deviceCounters));
    }

    private static Stream<Point> deviceCounters(Status.OfPort port) {
        return port.deviceCounters().entrySet().stream()
                .map(count -> new Point(Labels.of("port", port.port(), "counter", count.getKey()), count.getValue()));
    }

    private void addStalls(Histogram stallsNs) {
        long[] counts = new long[STALL_BOUNDS_SECONDS.length];
        stallsNs.recordedValues().forEach(recorded -> {
            int bucket = 0;
            while (recorded.getValueIteratedTo() / 1e9 > STALL_BOUNDS_SECONDS[bucket]) {
                bucket++;
            }
            counts[bucket] += recorded.getCountAtValueIteratedTo();
        });
        double sumSeconds = stallsNs.getMean() * stallsNs.getTotalCount() / 1e9;
        families.add(HistogramSnapshot.builder()
                .name(PREFIX + "worker_stall_seconds")
                .help("Duty cycles that took long enough to count as stalls.")
                .dataPoint(new HistogramSnapshot.HistogramDataPointSnapshot(
                        ClassicHistogramBuckets.of(STALL_BOUNDS_SECONDS, counts),
                        sumSeconds,
                        Labels.EMPTY,
                        Exemplars.EMPTY,
                        0))
                .build());
    }

    private void addRules(Status status) {
        Status.Rules rules = status.rules();
        Labels identity = Labels.of("digest", rules.digest(), "algorithm", rules.algorithm());
        gauge("rules_digest", "Always 1. Equal digests mean equal rules.", Stream.of(new Point(identity, 1)));
        gauge("rules", "Rules in effect.", only(status.ruleCount()));
        gauge("rules_revision", "Rises with every change.", only(rules.revision()));
        gauge("rules_pending_edits", "Edits that await a rebuild.", only(rules.pendingEdits()));
        gauge("table_bytes", "Every byte that a lookup can read.", only(rules.tableBytes()));
        counter("refused_changes", "Changes and reloads that were refused.", only(rules.refusedChanges()));
    }

    private void addConnections(ConnectionCounts table) {
        gauge("connections", "Connections in the table.", only(table.tracked()));
        gauge("connections_capacity", "The most that the table holds.", only(table.capacity()));
        gauge("connections_memory_bytes", "The tracker's memory.", only(table.memoryBytes()));
        counter("connections_opened", "Connections opened or taken over.", only(table.opened()));
        counter("connections_expired", "Connections that timed out or closed.", only(table.expired()));
        counter("connections_evicted", "Connections that gave way to new flows.", only(table.evicted()));
        counter("connections_refused", "Permitted packets denied for lack of room.", only(table.refused()));
        counter("connections_ended", "Connections that a change of the rules ended.", only(table.ended()));
    }

    private void addEachRule(Directions<RuleTraffic> traffic) {
        counter(
                "rule_packets",
                "Frames that a rule decided.",
                byOwner(traffic, own -> eachRule(own, RuleTraffic.OfRule::packets)));
        counter(
                "rule_bytes",
                "Sizes of the frames that a rule decided.",
                byOwner(traffic, own -> eachRule(own, RuleTraffic.OfRule::bytes)));
        counter(
                "no_rule_packets",
                "Frames that no rule matched.",
                byOwner(traffic, own -> only(own.noRule().packets())));
    }

    /** The position is no label, since an insert would then start new series for all later rules. */
    private static Stream<Point> eachRule(RuleTraffic traffic, ToDoubleFunction<RuleTraffic.OfRule> value) {
        return traffic.rules().stream()
                .map(rule ->
                        new Point(Labels.of("id", "" + rule.id(), "rule", rule.text()), value.applyAsDouble(rule)));
    }

    private static Stream<Point> only(long value) {
        return Stream.of(new Point(Labels.EMPTY, (double) value));
    }

    private static Stream<Point> byReason(Map<String, Long> counts) {
        return counts.entrySet().stream()
                .map(count -> new Point(Labels.of("reason", count.getKey()), count.getValue()));
    }

    private void counter(String name, String help, Stream<Point> points) {
        CounterSnapshot.Builder family =
                CounterSnapshot.builder().name(PREFIX + name).help(help);
        points.forEach(point -> family.dataPoint(new CounterDataPointSnapshot(point.value(), point.labels(), null, 0)));
        families.add(family.build());
    }

    private void gauge(String name, String help, Stream<Point> points) {
        GaugeSnapshot.Builder family =
                GaugeSnapshot.builder().name(PREFIX + name).help(help);
        points.forEach(point -> family.dataPoint(new GaugeDataPointSnapshot(point.value(), point.labels(), null)));
        families.add(family.build());
    }
}
