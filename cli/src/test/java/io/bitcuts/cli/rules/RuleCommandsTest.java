package io.bitcuts.cli.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Result;
import io.bitcuts.ports.capture.CapturedPacket;
import io.bitcuts.ports.capture.PcapWriter;
import io.bitcuts.ports.packet.SampleFrames;
import io.bitcuts.rules.trace.Traces;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code classify}, {@code check} and {@code synth} as a user runs them. */
class RuleCommandsTest {
    private static final String WEB = "203.0.113.9 192.0.2.10 40000 443 tcp\n";
    private static final Path SIMPLE = Needs.projectFile("configs/simple.acl");

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void classifyPrintsRuleActionAndReason() throws IOException {
        Path trace = file("trace", WEB + "1 2 3 4 17\nfe80::1 ff02::1 0 0 58 icmp=135\n");
        assertThat(Cli.run("classify", SIMPLE, trace).expect(0).out())
                .isEqualTo("2\tpermit\n-\tdeny\tdefault\n-\tpermit\timplicit\n");
        assertThat(Cli.run("classify", SIMPLE, trace, "--default", "permit").out())
                .contains("-\tpermit\tdefault");
        assertThat(Cli.run("classify", SIMPLE, trace, "--explain").out())
                .startsWith("2\tpermit\tline 3\ttcp 203.0.113.9:40000 > 192.0.2.10:443\tpermit tcp  any 192.0.2.0/24");

        JsonNode verdicts =
                Cli.run("classify", SIMPLE, trace, "--json", "--explain").json().get("verdicts");
        assertThat(verdicts.at("/0/rule").asInt()).isEqualTo(2);
        assertThat(verdicts.at("/0/line").asInt()).isEqualTo(3);
        assertThat(verdicts.at("/1/rule").isNull()).isTrue();
        assertThat(verdicts.at("/1/reason").asText()).isEqualTo("default");
    }

    @Test
    void classifyReadsCaptures() throws IOException {
        byte[] web = SampleFrames.plain(Traces.parse(WEB));
        Path capture = folder.resolve("capture");
        try (PcapWriter writer = new PcapWriter(capture)) {
            Stream.of(
                            SampleFrames.tagged(web, 0x8100),
                            SampleFrames.fragment(web, 9, false),
                            SampleFrames.withChar(web, 12, 0x0806),
                            Arrays.copyOf(web, 30))
                    .forEach(frame -> writer.write(new CapturedPacket(0, frame, frame.length)));
        }
        assertThat(Cli.run("classify", SIMPLE, capture).expect(0).out().lines())
                .containsExactly("2\tpermit", "2\tpermit", "-\tpermit\tarp", "-\tdeny\ttruncated");
    }

    @Test
    void classifyAnswersAPipeAsItsLinesCome() throws IOException {
        try (Child child = Cli.start("classify", SIMPLE, "-")) {
            try (OutputStream input = child.process().getOutputStream()) {
                input.write(WEB.getBytes(UTF_8));
                input.flush();
                child.awaitLine("2\tpermit");
                input.write("nonsense\n".getBytes(UTF_8));
            }
            assertThat(child.finish().expect(2).err()).startsWith("bitcuts: standard input:2: ");
        }
    }

    @Test
    void checkNamesTheCoveringRules() throws IOException {
        Path rules = file("acl", "permit 10.0.0.0/9\ndeny 10.128.0.0/9\npermit 10.0.0.0/8\ndeny 10.200.0.1\n");
        assertThat(Cli.run("check", rules).expect(1).out().replace(rules.toString(), "acl"))
                .isEqualTo("""
                        acl:3: rule 3 can never match: covered by rules 1, 2, with a different action in rule 2 (line 2)
                            permit 10.0.0.0/8
                        acl:4: rule 4 can never match: covered by rule 2 (line 2), with the same action
                            deny 10.200.0.1
                        acl: 4 rules (acl), 2 can never match
                        """);
        JsonNode finding = Cli.run("check", rules, "--json").expect(1).json().at("/findings/0");
        assertThat(finding.get("coveredBy")).hasToString("[1,2]");
        assertThat(finding.get("actionDiffers").asBoolean()).isTrue();
    }

    @Test
    void checkExaminesEveryListAndSaysWhatToRun() throws IOException {
        Path rules = file("r1", """
                interface Gi0
                 ip access-group IN in
                 ip access-group 5 out
                interface Gi1
                 ip access-group A$B in
                interface Gi2
                 ip access-group BAD in
                ip access-list extended IN
                 deny ip any any
                 permit tcp any any
                ip access-list extended BAD
                 permit tcp any
                ip access-list standard A$B
                 permit any
                access-list 5 permit any
                """);
        Result result = Cli.run("check", rules).expect(2);
        assertThat(result.err()).hasLineCount(1).contains("r1:12: the line ends");
        assertThat(result.out().replace(rules.toString(), "r1")).isEqualTo("""
                r1:10: rule 2 can never match: covered by rule 1 (line 9), with a different action
                    permit tcp any any
                --acl IN: r1: 2 rules (acl), 1 can never match
                --acl BAD: r1: refused
                --acl 'A$B': r1: 1 rule (acl), no findings
                --acl 5: r1: 1 rule (acl), no findings
                For what Gi0 does, run:
                    bitcuts dataplane --rules r1 --acl IN --reverse 5 --port af-xdp:OUTSIDE --port af-xdp:INSIDE
                For what Gi1 does, run:
                    bitcuts dataplane --rules r1 --acl 'A$B' --reverse permit --port af-xdp:OUTSIDE --port af-xdp:INSIDE
                """);
        JsonNode parts = Cli.run("check", rules, "--json").expect(2).json().get("parts");
        assertThat(parts.at("/0/result/findings/0/line").asInt()).isEqualTo(10);
        assertThat(parts.at("/1/errors/0").asText()).contains("r1:12: ");
        assertThat(Cli.run("check", Needs.projectFile("configs/router.acl"))
                        .expect(0)
                        .out())
                .contains("--acl EDGE-IN,EDGE6-IN --reverse EDGE-OUT,EDGE6-OUT");
    }

    @Test
    void checkExaminesEveryChainOnEveryInterface() throws IOException {
        Path rules = file("fw", """
                -P INPUT DROP
                -P FORWARD DROP
                -P OUTPUT ACCEPT
                -A INPUT -i eth0 -j DROP
                -A INPUT -s 10.0.0.0/8 -j ACCEPT
                -A FORWARD -i eth0 -o wg+ -j ACCEPT
                -A FORWARD -i eth0 -o wg1 -p tcp -j DROP
                """);
        assertThat(Cli.run("check", rules).expect(1).out().replace(rules.toString(), "fw"))
                .isEqualTo("""
                --chain INPUT: fw: 4 rules (iptables), 2 in force, no findings
                fw:7: rule 4 can never match: covered by rule 3 (line 6), with a different action
                    -A FORWARD -i eth0 -o wg1 -p tcp -j DROP
                --chain FORWARD: fw: 4 rules (iptables), 2 in force, 1 can never match
                For a wire in front of this host, with OUTER and INNER as the file names them (eth0, wg0, wg1), run:
                    bitcuts dataplane --rules fw --chain INPUT --reverse permit --interfaces OUTER,INNER%1$s
                For a wire that filters as this gateway does, with OUTER and INNER as the file names them (eth0, wg0, wg1), run:
                    bitcuts dataplane --rules fw --chain FORWARD --interfaces OUTER,INNER%1$s
                """.formatted(" --port af-xdp:OUTSIDE --port af-xdp:INSIDE"));
        Cli.run("check", Needs.projectFile("configs/firewall.nft")).expect(0);
    }

    @Test
    void badInputEndsWithOneLineForEachError() throws IOException {
        Result result = Cli.run("check", file("acl", "permit tcp any\npermit any\ndeny udp any any eq x\n"));
        assertThat(result.expect(2).err()).hasLineCount(2).contains("acl:1: ", "acl:3: ");
        assertThat(Cli.run("classify", SIMPLE, folder.resolve("gone")).expect(2).err())
                .contains("no such file");
        assertThat(Cli.run("check", file("empty", "")).expect(2).err()).contains("is empty");
        assertThat(Cli.run("check", SIMPLE, "--format", "pf").expect(2).err()).contains("unknown format 'pf'");
        assertThat(Cli.run("synth", "--rules", 0).expect(2).err()).contains("from 1 to");
    }

    @ParameterizedTest
    @CsvSource({
        "simple.acl,        --format=acl,             2\tpermit",
        "router.acl,        '--acl=EDGE-IN,EDGE6-IN', 3\tpermit",
        "firewall.iptables, --in-interface=wan0,      4\tpermit",
        "l3fwd-acl.rules,   --format=l3fwd-acl,       3\tforward:1",
        "blocklist.txt,     --format=prefix-list,     -\tpermit\tdefault"
    })
    void theExamplesAreClean(String name, String flag, String verdict) throws IOException {
        Path rules = Needs.projectFile("configs/" + name);
        assertThat(Cli.run("check", rules, flag, "--assume-state=NEW").expect(0).err())
                .isEmpty();
        assertThat(Cli.run("classify", rules, file("trace", WEB), flag, "--assume-state=NEW")
                        .out()
                        .lines())
                .isEqualTo(List.of(verdict));
    }

    @ParameterizedTest
    @ValueSource(strings = {"acl", "fw", "ipc"})
    void synthMakesTheExampleSets(String kind) {
        assertThat(Needs.projectFile("configs/" + kind + "-1k.rules"))
                .hasContent(Cli.run("synth", "--kind", kind, "--rules", 1000, "--seed", 1)
                        .out());
    }
}
