package io.bitcuts.ports.packet;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.memory.RawMemory;
import io.bitcuts.tables.policy.Policy;
import java.lang.foreign.Arena;
import java.lang.foreign.ValueLayout;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** Frames that name their own verdict, and the policy that grants it. */
public final class TestFrames {
    /** The source port is the rule, and the destination port the action's code. */
    public static final Policy OBEDIENT = (space, keys, verdicts) -> {
        for (int index = 0; index < keys.size(); index++) {
            long transport = keys.word(index, space.family().transportWord());
            verdicts[index] =
                    Verdict.of(Transport.sourcePort(transport), new Action(Transport.destinationPort(transport)));
        }
    };

    private TestFrames() {}

    public static byte[] frame(int rule, Action action) {
        return SampleFrames.plain(Key.ipv4(1, 2, Transport.of(rule, action.code(), Transport.UDP, 0)));
    }

    public static byte[] frame6(int rule, Action action) {
        return SampleFrames.plain(Key.ipv6(1, 2, 3, 4, Transport.of(rule, action.code(), Transport.TCP, 0)));
    }

    public static void fill(FrameBurst burst, List<byte[]> frames, Arena arena) {
        for (int index = 0; index < frames.size(); index++) {
            byte[] frame = frames.get(index);
            burst.set(index, arena.allocateFrom(ValueLayout.JAVA_BYTE, frame).address(), frame.length);
        }
        burst.size(frames.size());
    }

    public static List<byte[]> contents(FrameBurst burst) {
        return IntStream.range(0, burst.size())
                .mapToObj(index -> RawMemory.ALL
                        .asSlice(burst.address(index), burst.length(index))
                        .toArray(ValueLayout.JAVA_BYTE))
                .toList();
    }

    public static void await(BooleanSupplier condition) {
        long startNs = System.nanoTime();
        while (!condition.getAsBoolean()) {
            assertThat(System.nanoTime() - startNs).as("time waited").isLessThan(TimeUnit.MINUTES.toNanos(1));
            LockSupport.parkNanos(200_000);
        }
    }
}
