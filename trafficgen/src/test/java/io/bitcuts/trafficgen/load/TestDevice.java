package io.bitcuts.trafficgen.load;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.packet.PacketParser;
import io.bitcuts.ports.packet.Parsed;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.reports.result.Setup;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.memory.RawMemory;
import io.bitcuts.tables.policy.CompiledPolicy;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.concurrent.NanoClock;

/** A filter with a set rate, buffer and delay, and the clock that it and the generator run by. Nothing is random. */
public final class TestDevice implements Port, Driver {
    private static final int BUFFER_BYTES = 2048;

    /** How far the clock moves in one duty cycle. */
    public long stepNs = 10_000;

    public long serviceNs;
    public long bufferFrames = Long.MAX_VALUE;
    public long delayNs;
    /** Whether a full buffer refuses frames, as a ring does, and does not drop them. */
    public boolean pushesBack;
    /** The port takes nothing from this time on. */
    public long unpluggedNs = Long.MAX_VALUE;
    /** Makes what leaves out of each permitted frame and its number from 0. */
    public BiFunction<Long, byte[], List<byte[]>> treatment = (number, frame) -> List.of(frame);
    /** From the time of one duty cycle to that of the next, before the step is added: a way to hold the host up. */
    public LongUnaryOperator stall = nowNs -> nowNs;

    public long stopAtNs = Long.MAX_VALUE;
    public long missedByPort;
    /** The port takes this many frames more once it is unplugged, which stay in its ring. */
    public int ringFrames;

    public long taken;
    public long takenBytes;

    private final CompiledPolicy policy;
    private final PacketParser parser = new PacketParser();
    private final List<Queue<Leaving>> outputs;
    private long nowNs;
    private long busyUntilNs;
    private long permitted;
    private long stranded;
    private int returned;

    private record Leaving(long atNs, byte[] frame) {}

    public TestDevice(RuleSet rules, int queues) {
        policy = CompiledPolicy.reference(rules);
        outputs = Stream.<Queue<Leaving>>generate(ArrayDeque::new).limit(queues).toList();
    }

    /** A generator with a sender for each queue. */
    public Generator generator(double lineGbps) {
        return generator(List.of(this), lineGbps);
    }

    /** A generator on two ports, with this device in the forward direction and another, by the same clock, in reverse. */
    public Generator generator(TestDevice reverse) {
        stall = timeNs -> (reverse.nowNs = timeNs + stepNs) - stepNs;
        return generator(List.of(new End(this, reverse), new End(reverse, this)), 10);
    }

    private record End(TestDevice out, TestDevice in) implements Port {
        @Override
        public PortQueue queue(int worker) {
            PortQueue sending = out.queue(worker);
            PortQueue receiving = in.queue(worker);
            return new PortQueue() {
                @Override
                public int receive(FrameBurst burst) {
                    return receiving.receive(burst);
                }

                @Override
                public int transmit(FrameBurst burst, int from) {
                    return sending.transmit(burst, from);
                }
            };
        }

        @Override
        public String description() {
            return out.description();
        }

        @Override
        public int maxFrameBytes() {
            return out.maxFrameBytes();
        }

        @Override
        public void close() {}
    }

    private Generator generator(List<Port> ports, double lineGbps) {
        List<Integer> cores = IntStream.range(0, outputs.size()).boxed().toList();
        Setup setup = new Setup(
                "rules",
                0,
                "linear",
                "test",
                0,
                Map.of(),
                0,
                0,
                "test",
                List.of(),
                cores,
                1,
                lineGbps,
                null,
                null,
                ports.size() > 1);
        return new Generator(ports, this, setup, () -> nowNs >= stopAtNs);
    }

    @Override
    public NanoClock clock() {
        return () -> nowNs;
    }

    @Override
    public void run(List<? extends Runnable> dutyCycles, Runnable start, BooleanSupplier finished) {
        start.run();
        do {
            for (int cycle = 0; cycle < 100; cycle++) {
                dutyCycles.forEach(Runnable::run);
                nowNs = stall.applyAsLong(nowNs) + stepNs;
            }
        } while (!finished.getAsBoolean());
    }

    private boolean take(byte[] frame) {
        boolean full = serviceNs > 0 && (busyUntilNs - nowNs) / serviceNs >= bufferFrames;
        if (nowNs >= unpluggedNs && stranded < ringFrames) {
            stranded++;
            return true;
        }
        if (nowNs >= unpluggedNs || (full && pushesBack)) {
            return false;
        }
        taken++;
        takenBytes += frame.length + 4;
        if (!full) {
            busyUntilNs = Math.max(busyUntilNs, nowNs) + serviceNs;
            Parsed.Keyed keyed = (Parsed.Keyed) parser.parse(frame);
            if (Verdict.action(policy.decide(keyed.space(), keyed.key())).passes()) {
                // Round robin, so that frames come back on other queues than their senders'.
                for (byte[] leaving : treatment.apply(permitted++, frame)) {
                    outputs.get(returned++ / 3 % outputs.size()).add(new Leaving(busyUntilNs + delayNs, leaving));
                }
            }
        }
        return true;
    }

    @Override
    public PortQueue queue(int worker) {
        Queue<Leaving> output = outputs.get(worker);
        MemorySegment buffers = Arena.ofAuto().allocate((long) FrameBurst.CAPACITY * BUFFER_BYTES);
        return new PortQueue() {
            @Override
            public int receive(FrameBurst burst) {
                int count = 0;
                for (; count < FrameBurst.CAPACITY && !output.isEmpty() && output.peek().atNs <= nowNs; count++) {
                    byte[] frame = output.remove().frame;
                    MemorySegment.copy(frame, 0, buffers, JAVA_BYTE, (long) count * BUFFER_BYTES, frame.length);
                    burst.set(count, buffers.address() + (long) count * BUFFER_BYTES, frame.length);
                }
                burst.size(count);
                return count;
            }

            @Override
            public int transmit(FrameBurst burst, int from) {
                int next = from;
                while (next < burst.size()
                        && take(RawMemory.ALL
                                .asSlice(burst.address(next), burst.length(next))
                                .toArray(JAVA_BYTE))) {
                    next++;
                }
                return next - from;
            }
        };
    }

    @Override
    public long unsent() {
        return stranded;
    }

    @Override
    public Map<String, Long> deviceCounters() {
        return Map.of("missed", missedByPort);
    }

    @Override
    public String description() {
        return "test device";
    }

    @Override
    public int maxFrameBytes() {
        return 1514;
    }

    @Override
    public void close() {}
}
