package io.bitcuts.cli.rules;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code classify} and {@code check} with two directions. */
class DirectionCommandsTest {
    private static final Path ROUTER = Needs.projectFile("configs/router.acl");
    private static final String HANDSHAKE = """
            203.0.113.2 192.0.2.10 40000 443 tcp
            192.0.2.10 203.0.113.2 443 40000 tcp
            2001:db8:1::10 2001:db8:2::2 40000 445 tcp
            """;

    @TempDir
    Path folder;

    @Test
    void classifySendsPacketsFromInsideInReverse() throws IOException {
        Path trace = Files.writeString(folder.resolve("trace"), HANDSHAKE);
        String lists = "--acl=EDGE-IN,EDGE6-IN";
        String reverse = "--reverse=EDGE-OUT,EDGE6-OUT";
        String inside = "--inside=192.0.2.0/24,2001:db8:1::/64";

        assertThat(Cli.run("classify", ROUTER, trace, lists, reverse, inside)
                        .expect(0)
                        .out()
                        .lines())
                .containsExactly("3\tpermit", "2\tpermit", "3\tdeny");
        assertThat(Cli.run("classify", ROUTER, trace, lists, reverse, inside, "--explain")
                        .out())
                .contains("reverse tcp 192.0.2.10:443", "permit ip 192.0.2.0 0.0.0.255 any");
        assertThat(Cli.run("classify", ROUTER, trace, lists, reverse, inside, "--json")
                        .json()
                        .findValuesAsText("direction"))
                .containsExactly("forward", "reverse", "reverse");
        assertThat(Cli.run("classify", ROUTER, trace, lists, reverse).expect(0).err())
                .contains("without --inside");
        assertThat(Cli.run("classify", ROUTER, trace, lists, "--inside=lan")
                        .expect(2)
                        .err())
                .contains("--inside");
        assertThat(Cli.run("compile", ROUTER, lists, reverse, "--json")
                        .expect(0)
                        .json()
                        .at("/reverse/ruleCount")
                        .asInt())
                .isEqualTo(4);
        assertThat(Cli.run("check", ROUTER, lists, reverse).expect(0).err()).isEmpty();
    }

    @Test
    void checkReportsARuleOnlyIfNeitherDirectionReachesIt() throws IOException {
        Path rules = Files.writeString(folder.resolve("gateway"), """
                *filter
                :FORWARD DROP [0:0]
                -A FORWARD -i lan0 -j ACCEPT
                -A FORWARD -d 192.0.2.0/24 -p tcp -j ACCEPT
                -A FORWARD -i lan0 -p udp -j DROP
                COMMIT
                """);
        JsonNode findings = Cli.run("check", rules, "--interfaces=wan0,lan0", "--json")
                .expect(1)
                .json()
                .get("findings");
        assertThat(findings).hasSize(1);
        assertThat(findings.at("/0/line").asInt()).isEqualTo(5);
        assertThat(findings.at("/0/direction").asText()).isEqualTo("reverse");
    }

    @Test
    void checkWarnsOfRulesThatDenyNeighbourDiscovery() throws IOException {
        Path rules = Files.writeString(folder.resolve("list"), "permit tcp any 2001:db8::/32\ndeny ipv6 any any\n");
        assertThat(Cli.run("check", rules).expect(0).err()).contains("rule 2 denies neighbour discovery");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --reverse=permit                                     | with one port
            --port=ring:b --interfaces=wan0                      | a name for each port
            --port=ring:b --interfaces=a,b --in-interface=a      | takes the place of
            --port=ring:b --reverse=deny --reverse-rules=another | no use for --reverse-rules
            """)
    void aDataplaneRefusesFlagsThatDoNotGoTogether(String flags, String cause) {
        Object[] arguments = Stream.concat(
                        Stream.of("dataplane", "--rules=" + ROUTER, "--port=ring:a"), Stream.of(flags.split(" ")))
                .toArray();
        assertThat(Cli.run(arguments).expect(2).err()).contains(cause);
    }
}
