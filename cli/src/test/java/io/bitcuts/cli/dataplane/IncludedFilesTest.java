package io.bitcuts.cli.dataplane;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A running dataplane and the further files that Linux rules come from. */
class IncludedFilesTest {
    private static final String RULES = """
            table ip t {
                chain input {
                    type filter hook input priority 0; policy drop
                    include "%s"
                }
            }
            """;

    @TempDir
    Path folder;

    private Result ctl(Object... arguments) {
        return Cli.run(Stream.concat(Stream.of("ctl", "--control", folder.resolve("control")), Stream.of(arguments))
                .toArray());
    }

    private String listing() {
        return ctl("rules").expect(0).out();
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void areWatchedAndSentButNeverOpenedForARequest() throws IOException {
        Needs.programs("curl");
        Path rules = write("main.nft", RULES.formatted("*.rule"));
        write("a.rule", "tcp dport 4 accept\n");
        Path first = write("first", "tcp dport 1 accept\n");
        try (Child dataplane = Cli.start(
                        "dataplane",
                        "--rules",
                        rules,
                        "--port",
                        "ring:" + folder.resolve("ring"),
                        "--idle",
                        "backoff",
                        "--control",
                        folder.resolve("control"),
                        "--watch",
                        "--duration",
                        "5m")
                .awaitLine("ready")) {
            write("b.rule", "include \"deeper\"\n");
            write("deeper", "tcp dport 2 accept\n");
            Child.await("a new file to be included", () -> listing().contains("dport 2"));
            write("deeper", "tcp dport 3 accept\n");
            Child.await("its own include to be followed", () -> listing().contains("dport 3"));

            Path other = write("other.nft", RULES.formatted(first));
            assertThat(Child.run(
                                    "curl",
                                    "-q",
                                    "-sS",
                                    "--noproxy",
                                    "*",
                                    "--unix-socket",
                                    folder.resolve("control"),
                                    "-T",
                                    other,
                                    "http://localhost/v1/rules")
                            .out())
                    .contains("includes no file of the host")
                    .doesNotContain("dport");
            ctl("load", other).expect(0);
            assertThat(listing())
                    .contains("tcp dport 1 accept # " + first + ":1")
                    .doesNotContain("dport 3");
            Files.delete(first);
            assertThat(ctl("load", other).expect(2).err()).contains("other.nft:4: included file");

            editsKnowWhichRulesSteer();
            dataplane.stop().expect(0);
        }
    }

    private void editsKnowWhichRulesSteer() throws IOException {
        Path rules = write("rules.v4", """
                -P FORWARD ACCEPT
                -N sub
                -A FORWARD -p tcp --syn -j TCPMSS --clamp-mss-to-pmtu
                -A FORWARD -j MARK --set-mark 1 -m comment --comment "no -j sub here"
                -A FORWARD -m set --match-set bad src -j sub
                -A sub -j DROP
                """);
        assertThat(ctl("load", rules).expect(2).err()).contains("--ipsets");
        ctl("load", rules, "--ipsets", write("sets", "create bad hash:ip\nadd bad 192.0.2.7\n"))
                .expect(0);
        ctl("load", write("listing", listing())).expect(0);
        assertThat(listing()).contains("set bad 192.0.2.7/32");
        assertThat(ctl("insert", 4, "deny udp any any").expect(2).err())
                .contains("rule 3 passes packets between chains");
        ctl("insert", 3, "deny udp any any").expect(0);
    }
}
