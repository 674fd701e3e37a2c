package io.bitcuts.trafficgen.load;

import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.trafficgen.traffic.Traffic;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A thousand TCP headers, a hundred to each of the ports 0 to 9, under rules that permit the ports below 8. */
public final class Fixture {
    public static final RuleSet RULES = permitting(0, 1, 2, 3, 4, 5, 6, 7);
    public static final Traffic TRAFFIC = Traffic.of("test", RULES, keys(), 1);

    private Fixture() {}

    public static RuleSet permitting(int... ports) {
        String text = IntStream.of(ports)
                .mapToObj(port -> "@10.0.0.0/8 0.0.0.0/0 0 : 65535 " + port + " : " + port + " 0x06/0xFF\n")
                .collect(Collectors.joining());
        return RuleFiles.parse("ports", text, ReadOptions.DEFAULTS);
    }

    private static List<Key> keys() {
        return IntStream.range(0, 1000)
                .mapToObj(index ->
                        Key.ipv4(0x0A00_0000 + index, 0x0B00_0001, Transport.of(999, index % 10, Transport.TCP, 2)))
                .toList();
    }
}
