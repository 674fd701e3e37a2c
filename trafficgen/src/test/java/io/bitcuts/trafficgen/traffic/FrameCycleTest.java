package io.bitcuts.trafficgen.traffic;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.packet.PacketParser;
import io.bitcuts.ports.packet.Parsed;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Region;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.synth.Synth;
import io.bitcuts.tables.leaves.RealHeaders;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrameCycleTest {
    private static Traffic everyProtocol(Family... families) {
        SplittableRandom random = new SplittableRandom(1);
        List<Key> keys = new ArrayList<>();
        for (Family family : families) {
            for (int protocol = 0; protocol < 256; protocol++) {
                Region region = Region.all(family).withinRange(family.protocolField(), protocol, protocol);
                Key key = RealHeaders.ANY.draw(region, random);
                if (key != null) {
                    keys.add(key);
                }
            }
        }
        return Traffic.of("all", Synth.rules(Synth.Kind.ACL, Family.IPV4, 10, 1), keys, 1);
    }

    @ParameterizedTest
    @CsvSource({"64,", "65,", "64,7", "1518,7", "imix,"})
    void aRestampedFrameHasItsHeaderAndEqualsOneBuiltWithThatStamp(String size, Integer vlan) {
        FrameLayout defaults = FrameLayout.DEFAULTS;
        OptionalInt tag = vlan == null ? OptionalInt.empty() : OptionalInt.of(vlan);
        FrameLayout layout =
                new FrameLayout(FrameSize.parse(size), defaults.source(), defaults.destination(), null, tag, 9);
        Traffic traffic = everyProtocol(Family.values());
        PacketParser parser = new PacketParser();
        SplittableRandom random = new SplittableRandom(1);
        try (Frames frames = new Frames(List.of(traffic), layout, 2)) {
            FrameCycle cycle = frames.cycles().getLast();
            for (int slot = 0; slot < cycle.slots(); slot++) {
                int sequence = slot % 5 == 0 ? -1 : random.nextInt();
                cycle.fill(new FrameBurst(), slot, sequence, 1);
                Key key = traffic.keys().get(cycle.header(slot));
                byte[] frame = cycle.frame(slot);
                byte[] built = new FrameWriter(layout, Stamp.of(sequence, cycle.signature())).write(key, frame.length);
                long stamp = Stamp.read(cycle.address(slot) + frame.length);

                assertThat(frame).isEqualTo(Arrays.copyOf(built, frame.length));
                assertThat(parser.parse(frame)).isEqualTo(new Parsed.Keyed(Space.whole(key.family()), key, false));
                assertThat(Stamp.sequence(stamp)).isEqualTo(sequence);
                assertThat(Stamp.signature(stamp)).isEqualTo(Stamp.firstSignature(9) + 1);
            }
        }
    }

    @Test
    void everyIpv4HeaderFits64BytesAndImixHasItsMean() {
        try (Frames small = new Frames(List.of(everyProtocol(Family.IPV4)), FrameLayout.DEFAULTS, 1);
                Frames mix = new Frames(
                        List.of(everyProtocol(Family.IPV4)), FrameLayout.DEFAULTS.withSize(FrameSize.IMIX), 1);
                Frames grown = new Frames(List.of(everyProtocol(Family.IPV6)), FrameLayout.DEFAULTS, 1)) {
            assertThat(small.maxLength()).isEqualTo(60);
            assertThat(small.notes()).isEmpty();
            assertThat(mix.meanBytes()).isEqualTo((7 * 64 + 4 * 594 + 1518) / 12.0);
            assertThat(grown.maxLength()).isEqualTo(80);
            assertThat(grown.notes()).singleElement().asString().contains("too small");
        }
    }

    @Test
    void sendersDivideLongTraffic() {
        List<Key> keys = IntStream.range(0, 5000)
                .mapToObj(source -> Key.ipv4(source, 1, 0))
                .toList();
        Traffic traffic = Traffic.of("long", Synth.rules(Synth.Kind.ACL, Family.IPV4, 10, 1), keys, 1);
        try (Frames frames = new Frames(List.of(traffic), FrameLayout.DEFAULTS, 3)) {
            assertThat(frames.cycles().stream()
                            .flatMapToInt(
                                    cycle -> IntStream.range(0, cycle.slots()).map(cycle::header))
                            .toArray())
                    .isEqualTo(IntStream.range(0, 5000).toArray());
        }
    }
}
