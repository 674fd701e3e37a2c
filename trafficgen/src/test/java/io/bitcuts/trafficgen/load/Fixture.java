package io.bitcuts.trafficgen.load;

import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.guard.GuardText;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.trafficgen.traffic.Traffic;
import java.util.List;
import java.util.Map;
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

    /** The same rules, each with the guard at its place, as a listing writes it. An empty one is none. */
    public static RuleSet guarded(RuleSet rules, String... guards) {
        List<Entry> entries = rules.entries(Space.IPV4).stream()
                .map(entry -> {
                    String guard = guards[entry.rule() - 1].strip();
                    return new Entry(
                            entry.box(),
                            entry.verdict(),
                            guard.isEmpty() ? null : GuardText.parse(new Tokens(List.of(guard.split(" ")))));
                })
                .toList();
        return new RuleSet(
                rules.name(),
                rules.format(),
                rules.rules(),
                Map.of(Space.IPV4, entries),
                rules.defaultAction(),
                List.of());
    }

    private static List<Key> keys() {
        return IntStream.range(0, 1000)
                .mapToObj(index ->
                        Key.ipv4(0x0A00_0000 + index, 0x0B00_0001, Transport.of(999, index % 10, Transport.TCP, 2)))
                .toList();
    }
}
