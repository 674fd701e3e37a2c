package io.bitcuts.ports.packet;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.ports.capture.CapturedPacket;
import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** No frame leads a parser outside it, and the burst parser with its short cut agrees with the general one. */
public class ParserFuzzTest {
    private static final GuardedFrames MEMORY = new GuardedFrames(FrameBurst.CAPACITY);
    private static final FrameBurst BURST = new FrameBurst();
    private static final BurstParser BURST_PARSER = new BurstParser();
    private static final PacketParser PARSER = new PacketParser();

    private final Random random = new Random(1);
    private final List<byte[]> seeds = SampleFrames.oddities(random);

    /** For Jazzer. */
    public static void fuzzerTestOneInput(byte[] data) {
        check(List.of(Arrays.copyOf(data, Math.min(data.length, GuardedFrames.PAGE_BYTES))), true);
    }

    @Test
    void everyShapeCutAtEveryByte() {
        for (byte[] seed : seeds) {
            for (int length = 0; length <= Math.min(seed.length, 100); length++) {
                byte[] cut = Arrays.copyOf(seed, length);
                check(List.of(cut), true);
                new FrameParser().parse(MEMORY.place(0, cut, true), length, seed.length, true);
            }
        }
    }

    @Test
    void mutatedBurstsOfEverySize() {
        for (int round = 0; round < 6_000; round++) {
            boolean plain = round % 2 == 0;
            check(
                    Stream.generate(() -> mutated(plain ? plainFrame() : seeds.get(random.nextInt(seeds.size()))))
                            .limit(round % (FrameBurst.CAPACITY + 1))
                            .toList(),
                    round % 5 != 0);
        }
    }

    @Test
    void soundIpv4OfEveryProtocolTakesTheShortCut() {
        for (int protocol = 0; protocol < 256; protocol++) {
            byte[] frame = SampleFrames.plain(Key.ipv4(1, 2, Transport.of(3, 4, protocol, 5)));
            assertThat(check(List.of(frame), true)).as("protocol %d", protocol).isTrue();
        }
    }

    private byte[] plainFrame() {
        int protocol = new int[] {1, 6, 17, 58, 132, random.nextInt(256)}[random.nextInt(6)];
        return SampleFrames.plain(
                Key.ipv4(random.nextInt(), random.nextInt(), Transport.of(random.nextInt(1 << 16), 7, protocol, 9)));
    }

    private byte[] mutated(byte[] seed) {
        byte[] frame = seed.clone();
        for (int change = random.nextInt(3); change > 0 && frame.length > 0; change--) {
            int at = random.nextInt(Math.min(frame.length, 80));
            frame[at] = (byte) (random.nextBoolean() ? random.nextInt() : frame[at] + random.nextInt(-30, 3));
        }
        return frame;
    }

    private static boolean check(List<byte[]> frames, boolean atEnd) {
        for (int index = 0; index < frames.size(); index++) {
            BURST.set(index, MEMORY.place(index, frames.get(index), atEnd), frames.get(index).length);
        }
        BURST.size(frames.size());
        boolean plain = BURST_PARSER.parse(BURST, true);
        List<Parsed> found = new ArrayList<>();
        for (int index = 0; index < frames.size(); index++) {
            found.add(plain ? keyed(Space.IPV4, index) : sorted(index));
        }
        assertThat(found)
                .isEqualTo(frames.stream()
                        .map(frame -> PARSER.parse(new CapturedPacket(0, frame, frame.length)))
                        .toList());
        return plain;
    }

    private static Parsed sorted(int frame) {
        for (Space space : Space.values()) {
            long frames = BURST_PARSER.frames(space);
            if ((frames >>> frame & 1) != 0) {
                return keyed(space, Long.bitCount(frames & (1L << frame) - 1));
            }
        }
        return (BURST_PARSER.keylessFrames() >>> frame & 1) == 0
                ? null
                : new Parsed.Keyless(BURST_PARSER.reason(frame));
    }

    private static Parsed keyed(Space space, int index) {
        return new Parsed.Keyed(space, BURST_PARSER.keys(space).key(index), false);
    }
}
