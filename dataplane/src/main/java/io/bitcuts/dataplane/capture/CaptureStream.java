package io.bitcuts.dataplane.capture;

import io.bitcuts.dataplane.http.BodyStream;
import io.bitcuts.dataplane.worker.Engine;
import io.bitcuts.dataplane.worker.FrameTap;
import io.bitcuts.dataplane.worker.FrameTap.Copy;
import io.bitcuts.dataplane.worker.FrameTap.Filter;
import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.packet.BurstParser;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.live.RuleList;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One capture: it taps every worker, and turns what the taps hold into pcapng as fast as its client reads. */
public final class CaptureStream implements BodyStream {
    /** With the size of a tap's ring, this bounds the work that a capture makes. */
    private static final long PERIOD_NS = TimeUnit.MILLISECONDS.toNanos(20);

    private final Engine engine;
    private final Supplier<Directions<RuleList>> rules;
    private final List<FrameTap> taps;
    private final Pcapng file;
    private final long[] toldSkipped;
    private final long epochOffsetNs = ChronoUnit.NANOS.between(Instant.EPOCH, Instant.now()) - System.nanoTime();
    private final FrameBurst single = new FrameBurst();
    private final BurstParser parser = new BurstParser();
    private long wanted;

    public CaptureStream(Engine engine, List<String> ports, Supplier<Directions<RuleList>> rules, Filter filter) {
        this.engine = engine;
        this.rules = rules;
        file = new Pcapng(ports);
        toldSkipped = new long[ports.size()];
        wanted = filter.count();
        taps = engine.addTaps(() -> new FrameTap(filter, ports.size()));
    }

    @Override
    public byte @Nullable [] next() {
        if (wanted == 0) {
            return null;
        }
        LockSupport.parkNanos(PERIOD_NS);
        for (FrameTap tap : taps) {
            // One read stops at the ring's end.
            for (int read = 0; read < 2; read++) {
                wanted -= tap.drain(this::write, (int) Math.min(wanted, Integer.MAX_VALUE));
            }
        }
        for (int port = 0; port < toldSkipped.length; port++) {
            tellSkipped(port);
        }
        if (Thread.currentThread().isInterrupted()) {
            wanted = 0;
        }
        return file.take();
    }

    private void tellSkipped(int port) {
        long skipped = taps.stream().mapToLong(tap -> tap.skipped(port)).sum();
        if (skipped != toldSkipped[port]) {
            toldSkipped[port] = skipped;
            file.statistics(port, System.nanoTime() + epochOffsetNs, skipped);
        }
    }

    private void write(Copy frame) {
        file.packet(frame, frame.nanoTime() + epochOffsetNs, frame.action() + ", " + cause(frame));
    }

    private String cause(Copy frame) {
        if (frame.rule() == Verdict.NO_RULE) {
            return "no rule";
        }
        if (frame.rule() == FrameTap.NOT_ASKED) {
            single.set(0, frame.address(), frame.bytes());
            single.size(1);
            boolean keyless = !parser.parse(single, false) && parser.keylessFrames() != 0;
            return keyless ? parser.reason(0).name().toLowerCase(Locale.ROOT).replace('_', ' ') : "connection tracking";
        }
        RuleList list = rules.get().get(Direction.ofPort(frame.port()));
        boolean sameRules = list.revision() == frame.revision() && frame.rule() <= list.size();
        return "rule " + frame.rule()
                + (sameRules ? ": " + list.rule(frame.rule()).text() : "");
    }

    @Override
    public void close() {
        engine.removeTaps();
    }
}
