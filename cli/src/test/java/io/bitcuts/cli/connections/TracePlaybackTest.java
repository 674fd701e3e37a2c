package io.bitcuts.cli.connections;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code classify} keeps connections and limits from line to line. Each case is a trace line, then what it must get. */
class TracePlaybackTest {
    @TempDir
    Path folder;

    private void check(String rules, String cases, Object... flags) throws IOException {
        Path trace = Files.writeString(folder.resolve("trace"), cases.replaceAll("->.*", ""));
        List<Object> words =
                new ArrayList<>(List.of("classify", Files.writeString(folder.resolve("rules"), rules), trace));
        words.addAll(List.of("--explain", "--json"));
        words.addAll(List.of(flags));
        Iterator<JsonNode> verdicts =
                Cli.run(words.toArray()).expect(0).json().get("verdicts").iterator();
        assertThat(cases.lines().map(line -> {
                    JsonNode verdict = verdicts.next();
                    String why = verdict.has("reason")
                            ? verdict.get("reason").asText()
                            : verdict.get("rule").asText();
                    String got = verdict.get("action").asText() + " " + why + " "
                            + verdict.path("state").asText();
                    return line.replaceAll("->.*", "-> " + got.strip());
                }))
                .containsExactlyElementsOf(cases.lines().toList());
    }

    @Test
    void statefulLetsRepliesThroughUntilTheyExpire() throws IOException {
        check("permit tcp any any eq 80\npermit udp any any eq 53\n", """
                198.18.0.1 192.0.2.1 1024 80 tcp flags=syn+ack -> deny invalid INVALID
                198.18.0.1 192.0.2.1 1024 80 tcp flags=syn time=1000 -> permit 1 NEW
                192.0.2.1 198.18.0.1 80 1024 tcp flags=syn+ack -> permit connection ESTABLISHED
                198.18.0.1 192.0.2.1 1024 80 tcp -> permit 1 ESTABLISHED
                192.0.2.1 198.18.0.1 80 1025 tcp flags=ack -> deny default NEW
                198.18.0.1 192.0.2.1 1024 53 udp vlan=5 -> permit 2 NEW
                192.0.2.1 198.18.0.1 53 1024 udp -> deny default NEW
                192.0.2.1 198.18.0.1 53 1024 udp vlan=5 time=1029.9 -> permit connection ESTABLISHED
                192.0.2.1 198.18.0.1 53 1024 udp vlan=5 time=1970-01-01T00:17:40Z -> deny default NEW
                192.0.2.1 198.18.0.1 0 0 icmp icmp=3/3 -> deny invalid INVALID
                192.0.2.1 198.18.0.1 0 0 icmp icmp=3/3 state=Related -> permit connection RELATED
                192.0.2.1 198.18.0.1 80 1024 tcp flags=ack time=1970-01-05T23:00 -> permit connection ESTABLISHED
                192.0.2.1 198.18.0.1 80 1024 tcp flags=ack time=2026-03-01 -> deny default NEW
                """, "--stateful");
    }

    @Test
    void guardsReadTheColumnsAndTheTracesClock() throws IOException {
        check("permit ip any any dscp 46\ndeny udp any any over 1/minute burst 1\npermit udp any any\n", """
                198.18.0.1 192.0.2.1 1024 53 udp time=0 -> permit 3
                198.18.0.1 192.0.2.1 1024 53 udp time=59 -> deny 2
                198.18.0.1 192.0.2.1 1024 53 udp dscp=46 -> permit 1
                198.18.0.1 192.0.2.1 1024 53 udp time=61 -> permit 3
                """);
    }

    @Test
    void connlimitCountsOpenConnectionsBySource() throws IOException {
        check("""
                *filter
                :FORWARD DROP [0:0]
                -A FORWARD -m state --state ESTABLISHED -j ACCEPT
                -A FORWARD -m connlimit --connlimit-above 2 -j DROP
                -A FORWARD -j ACCEPT
                COMMIT
                """, """
                198.18.0.1 192.0.2.1 1 80 tcp flags=syn time=0 -> permit 3 NEW
                192.0.2.1 198.18.0.1 80 1 tcp flags=syn+ack -> permit 1 ESTABLISHED
                198.18.0.1 192.0.2.1 2 53 udp -> permit 3 NEW
                198.18.0.1 192.0.2.1 2 53 udp -> permit 3 NEW
                198.18.0.1 192.0.2.1 3 80 tcp flags=syn -> deny 2 NEW
                198.18.0.2 192.0.2.1 3 80 tcp flags=syn -> permit 3 NEW
                198.18.0.1 192.0.2.1 1 80 tcp flags=rst -> permit 1 ESTABLISHED
                198.18.0.1 192.0.2.1 3 80 tcp flags=syn -> permit 3 NEW
                198.18.0.1 192.0.2.1 4 80 tcp flags=syn -> deny 2 NEW
                198.18.0.1 192.0.2.1 4 80 tcp flags=syn time=31 -> permit 3 NEW
                """, "--chain=FORWARD");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time=yesterday | --stateful                  | trace:1: time 'yesterday' is neither
            time=99999999999 | --stateful                | before the year 2262
            state=open     | --stateful                  | trace:1: state 'open' is not among
            ttl=256        | --stateful                  | TTL
            ttl=1          | --connections=0             | --connections is from 1 to
            ttl=1          | --connection-timeout=dns=1s | no timeout is named 'dns'
            ttl=1          | --connection-timeout=udp    | such as udp=10s
            """)
    void refusesWhatItCannotRead(String column, String flag, String message) throws IOException {
        Path trace = Files.writeString(folder.resolve("trace"), "198.18.0.1 192.0.2.1 1 2 udp " + column);
        assertThat(Cli.run("classify", Needs.projectFile("configs/simple.acl"), trace, flag)
                        .expect(2)
                        .err())
                .contains(message);
    }
}
