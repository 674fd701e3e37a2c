package io.bitcuts.rules.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DirectionReaderTest {
    private static final String GATEWAY = """
            *filter
            :INPUT DROP [0:0]
            :FORWARD DROP [0:0]
            :OUTPUT DROP [0:0]
            -A INPUT -i wan0 -p tcp --dport 22 -j ACCEPT
            -A OUTPUT -o wan0 -p tcp --sport 22 -j ACCEPT
            -A FORWARD -i wan+ -o lan+ -p tcp --dport 80 -j ACCEPT
            -A FORWARD -i lan+ -o wan+ -j ACCEPT
            -A FORWARD -i dmz0 -j ACCEPT
            COMMIT
            """;
    private static final String ROUTER = """
            ip access-list extended IN
             permit tcp any any eq 80
            ip access-list extended OUT
             permit tcp any eq 22 any
            """;

    @TempDir
    Path folder;

    /** Each verdict is a letter, for TCP to port 80, to port 22, and from port 22. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            FORWARD |        | wan0,lan0           | pdd | ppp
            FORWARD | same   | lan0,wan0           | ppp | pdd
            FORWARD |        | wan0,lan0,wan1,lan1 | pdd | ppp
            FORWARD | deny   | wan0,lan0           | pdd | ddd
            INPUT   | output | wan0,host           | dpd | ddp
            INPUT   | OUTPUT | lan0,host           | ddd | ddd
            IN      |        |                     | pdd | pdd
            IN      | OUT    |                     | pdd | ddp
            IN      | Permit |                     | pdd | ppp
            """)
    void eachDirectionGetsItsOwnReading(String name, String reverse, String interfaces, String forward, String back)
            throws IOException {
        assertThat(read(name, reverse, interfaces)
                        .map(DirectionReaderTest::verdicts)
                        .distinct())
                .startsWith(forward)
                .endsWith(back);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            FORWARD |        | wan0,lan0,dmz0,lan1 | treats dmz0 otherwise than wan0
            FORWARD |        | wan0,,lan0          | is empty
            INPUT   | OUTBUT | wan0,lan0           | reverse direction
            IN      | OUF    |                     | it has IN, OUT
            """)
    void refusesWhatItCannotHonour(String name, String reverse, String interfaces, String cause) {
        assertThatThrownBy(() -> read(name, reverse, interfaces))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void equalReadingsAreOneObjectThoughNotShared() throws IOException {
        Directions<RuleSet> rules = read("IN", null, "wan0,lan0");
        assertThat(rules.identical()).isTrue();
        assertThat(rules.shared()).isFalse();
    }

    @Test
    void aSecondFileDoesNotInheritTheListAndAVerdictIgnoresTheDefault() throws IOException {
        Path first = Files.writeString(folder.resolve("first"), ROUTER);
        Path second = Files.writeString(folder.resolve("second"), "deny tcp any any eq 22\n");
        ReadOptions options = ReadOptions.DEFAULTS.withAcl("IN");
        DirectionOptions twoFiles = new DirectionOptions(null, second, List.of());
        DirectionOptions denying = new DirectionOptions("deny", null, List.of());

        assertThat(verdicts(new DirectionReader(options, twoFiles, Action.PERMIT, null)
                        .read(first)
                        .reverse()))
                .isEqualTo("pdp");
        assertThat(verdicts(new DirectionReader(options, denying, Action.PERMIT, null)
                        .read(first)
                        .reverse()))
                .isEqualTo("ddd");
    }

    @ParameterizedTest
    @ValueSource(strings = {"192.0.2.0/24\n", "bitcuts-rules 1\npermit ip any any\n"})
    void aFileWithoutListsHasNoneToName(String text) throws IOException {
        Path file = Files.writeString(folder.resolve("flat"), text);
        DirectionReader reader =
                new DirectionReader(ReadOptions.DEFAULTS, new DirectionOptions("OUT", null, List.of()), null, null);
        assertThatThrownBy(() -> reader.read(file)).hasMessageContaining("no lists");
    }

    @Test
    void aListingIsNotTakenForBothSidesOfNamedInterfaces() throws IOException {
        Path file = Files.writeString(folder.resolve("listing"), "bitcuts-rules 1\npermit ip any any\n");
        DirectionOptions named = new DirectionOptions(null, null, List.of("wan0", "lan0"));
        assertThatThrownBy(() -> new DirectionReader(ReadOptions.DEFAULTS, named, null, null).read(file))
                .hasMessageContaining("one direction");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            FORWARD | wan0,lan7 |
            FORWARD | dmz0,wan1 |
            INPUT   | wan0,host |
            FORWARD | wan0,dmz  | has dmz, which the file never names; it does name lan0, dmz0
            FORWARD | eth0,eth1 | has eth0 and eth1, which the file never names; it does name wan0, lan0, dmz0
            INPUT   | eth0,host | has eth0, which
            """)
    void anInterfaceThatTheFileNeverNamesBringsOneWarning(String chain, String interfaces, @Nullable String warning)
            throws IOException {
        assertThat(DirectionReader.warnings(read(chain, null, interfaces).distinct()))
                .filteredOn(text -> text.contains("--interfaces"))
                .hasSize(warning == null ? 0 : 1)
                .allSatisfy(text -> assertThat(text).contains(warning));
    }

    @ParameterizedTest
    @ValueSource(strings = {"iifname wan0 drop", "iifname dmz0 drop; iifname @ports accept"})
    void aPortMayGoUnnamedOrBeNamedInAnIncludedSet(String rules) throws IOException {
        Files.writeString(
                folder.resolve("ports.nft"),
                rules.contains("@") ? "set ports { type ifname; elements = { wan0, lan0 }; }\n" : "");
        Path file = Files.writeString(folder.resolve("gateway.nft"), """
                table inet t {
                  include "ports.nft"
                  chain f { type filter hook forward priority 0; %s; }
                }
                """.formatted(rules));
        DirectionOptions named = new DirectionOptions(null, null, List.of("wan0", "lan0"));
        assertThat(new DirectionReader(ReadOptions.DEFAULTS, named, null, null)
                        .read(file)
                        .forward()
                        .warnings())
                .isEmpty();
    }

    private Directions<RuleSet> read(String name, @Nullable String reverse, @Nullable String interfaces)
            throws IOException {
        boolean router = name.equals("IN");
        ReadOptions options = router ? ReadOptions.DEFAULTS.withAcl(name) : ReadOptions.DEFAULTS.withChain(name);
        List<String> names = interfaces == null ? List.of() : List.of(interfaces.split(",", -1));
        return new DirectionReader(options, new DirectionOptions(reverse, null, names), null, null)
                .read(Files.writeString(folder.resolve("rules"), router ? ROUTER : GATEWAY));
    }

    private static String verdicts(RuleSet rules) {
        return Stream.of(new int[] {4000, 80}, new int[] {4000, 22}, new int[] {22, 4000})
                .map(ports -> Key.ipv4(1, 2, Transport.of(ports[0], ports[1], Transport.TCP, 0)))
                .map(key -> rules.entries(Space.IPV4).stream()
                        .filter(entry -> entry.box().matches(key))
                        .findFirst()
                        .map(Entry::action)
                        .orElse(rules.defaultAction()))
                .map(action -> action.passes() ? "p" : "d")
                .collect(Collectors.joining());
    }
}
