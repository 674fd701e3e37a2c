package io.bitcuts.cli.dataplane;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Result;
import io.bitcuts.ports.capture.CapturedPacket;
import io.bitcuts.ports.capture.PcapWriter;
import io.bitcuts.ports.host.KernelFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs whole dataplanes. Each takes seconds to warm up, so one test tells a long story. */
class DataplaneTest {
    private static final String RULES = "permit tcp any any eq 80\npermit udp any any eq 53\n";

    @TempDir
    Path folder;

    private Path rules;
    private Path socket;
    private Path capture;

    /** The capture holds 100 frames, half of them for each rule. */
    @BeforeEach
    void writeFiles() throws IOException {
        rules = Files.writeString(folder.resolve("my.acl"), RULES);
        socket = folder.resolve("control");
        capture = Captures.webAndDns(folder.resolve("in.pcap"), 50);
    }

    private ProcessBuilder dataplane(Object... more) {
        Stream<Object> common = Stream.of("dataplane", "--rules", rules, "--duration", "5m", "--json");
        return Cli.builder(Stream.concat(common, Stream.of(more)).toArray());
    }

    private Result ctl(Object... arguments) {
        return Cli.run(Stream.concat(Stream.of("ctl", "--control", socket), Stream.of(arguments))
                .toArray());
    }

    private JsonNode status() {
        return ctl("status", "--json").expect(0).json();
    }

    private long packets(int position) {
        return ctl("counters", "--json")
                .expect(0)
                .json()
                .at("/rules/" + (position - 1) + "/packets")
                .asLong();
    }

    private static String curl(Object... arguments) {
        Stream<Object> curl = Stream.of("curl", "-q", "-sS", "--noproxy", "*", "-w", " %{http_code}");
        return Child.run(Stream.concat(curl, Stream.of(arguments)).toArray())
                .expect(0)
                .out();
    }

    @Test
    void endsWithItsCaptureAndPrintsTheTotals() throws IOException {
        Files.writeString(rules, "permit tcp any any eq 80\n");
        Path config = Files.writeString(folder.resolve("c.toml"), "rules = 'absent'\ndefault = 'deny'\n");
        Path out = folder.resolve("out.pcap");
        JsonNode totals = Child.run(dataplane(config, "--port", "pcap:in=" + capture + ",out=" + out))
                .expect(0)
                .json();
        assertThat(Stream.of("arrived", "received", "permitted", "denied", "transmitted", "ruleCount")
                        .map(key -> totals.get(key).asInt()))
                .containsExactly(100, 100, 50, 50, 50, 1);
        assertThat(totals.get("dropped").isObject()).isTrue();
        assertThat(Cli.run("classify", rules, out).expect(0).out().lines())
                .hasSize(50)
                .containsOnly("1\tpermit");
    }

    @Test
    void warnsOnceOfDeniedLinkControlWhichFollowsNonIpUnlessSaid() {
        Path stp = folder.resolve("stp.pcap");
        byte[] frame = Arrays.copyOf(HexFormat.of().parseHex("0180c20000000200000000010026424203"), 60);
        try (PcapWriter writer = new PcapWriter(stp)) {
            Stream.of(1, 2).forEach(timeNs -> writer.write(new CapturedPacket(timeNs, frame, frame.length)));
        }
        Object[] common = {
            "dataplane", "--rules", rules, "--json", "--no-forward", "--port", "pcap:in=" + stp, "--non-ip=permit"
        };

        Result denied = Cli.run(Stream.concat(Stream.of(common), Stream.of("--link-control=deny"))
                        .toArray())
                .expect(0);
        assertThat(denied.json().at("/deniedBy/linkControl").asInt()).isEqualTo(2);
        assertThat(denied.err()).containsOnlyOnce("--link-control permit");
        assertThat(Cli.run(common).expect(0).json().get("permitted").asInt()).isEqualTo(2);
    }

    /** The signals come in the launcher, in a JVM without handlers, and while the handlers are being installed. */
    @Test
    void noSighupDuringTheStartEndsItAndALateOneReloads() {
        try (Child dataplane = new Child(dataplane("--port", "ring:" + folder.resolve("ring"), "--idle=backoff"))) {
            long pid = dataplane.process().pid();
            Child.await(
                    "the launcher to set SIGHUP aside",
                    () -> ignoresSighup(pid) || !dataplane.err().isEmpty());
            String often = "for ((i = 0; i < 50000; i++)); do kill -HUP $0 || exit; read -t 0.003; done";
            try (Child _ = new Child(new ProcessBuilder("bash", "-c", often, "" + pid))) {
                dataplane.awaitLine("bitcuts: forward");
            }
            dataplane.signal("HUP").awaitLine("ready").awaitLine("bitcuts: loaded");
            dataplane.stop().expect(0);
        }
    }

    private static boolean ignoresSighup(long pid) {
        return KernelFiles.HOST.labelled("proc/" + pid + "/status", "SigIgn:").stream()
                .anyMatch(signals -> (Long.parseUnsignedLong(signals, 16) & 1) != 0);
    }

    @Test
    void aDeadWorkerEndsTheProcessWithAnError() {
        Result ended = Child.run(dataplane("--port", "replay:" + capture, "--port", "pcap:out=/dev/full"));
        assertThat(ended.status()).as(ended.err()).isEqualTo(3);
        assertThat(ended.err()).contains("/dev/full").doesNotContain("\tat ");
    }

    @Test
    void badUsageIsOneLine() {
        assertThat(Cli.run("dataplane", "--port", "ring:x").expect(2).err()).contains("--rules");
        assertThat(Cli.run("dataplane", "--rules", rules).expect(2).err()).contains("--port");
        assertThat(ctl("status").expect(3).err())
                .contains("no dataplane is listening")
                .hasLineCount(1);
        assertThat(ctl("delete").expect(2).err()).contains("delete POSITION");
        assertThat(ctl("delete", 1, "--reverse=permit").expect(2).err()).contains("--direction");
        assertThat(ctl("reboot").expect(2).err()).contains("choose from");
    }

    @Test
    void takesChangesUnderTrafficAndStopsOnSigterm() throws IOException {
        Needs.programs("curl");
        ProcessBuilder builder = dataplane(
                "--port", "replay:" + capture, "--control", socket, "--metrics", 0, "--per-rule-metrics", "--watch");
        try (Child dataplane = new Child(builder).awaitLine("ready")) {
            editsMoveTheTrafficAndTheCountsFollow();
            refusalsChangeNothing();
            curlIsAClient(dataplane.err().replaceAll("(?s).*(http://[0-9.:]+)/metrics.*", "$1"));
            assertThat(Cli.run("top", "--control", socket, "--interval", "500ms")
                            .expect(0)
                            .out())
                    .contains("received", "worker 0", "permit udp any any eq 53")
                    .doesNotContain("\033");
            theFileIsWatchedAndSighupReloadsIt(dataplane);
            JsonNode totals = dataplane.stop().expect(0).json();
            assertThat(totals.get("arrived").asLong())
                    .isEqualTo(totals.get("received").asLong())
                    .isEqualTo(totals.get("transmitted").asLong()
                            + totals.get("denied").asLong());
            assertThat(socket).doesNotExist();
        }
    }

    private void editsMoveTheTrafficAndTheCountsFollow() throws IOException {
        Child.await("traffic", () -> packets(1) > 0);
        assertThat(ctl("--dry-run", "insert", 1, "deny ip 10.0.0.0 255.0.0.0 any")
                        .expect(0)
                        .err())
                .contains("subnet mask");
        Result inserted = ctl("insert", 1, "deny", "tcp", "any", "any").expect(0);
        assertThat(inserted.err()).contains("will not survive a restart");
        long shadowed = packets(2);
        Child.await("the new rule to count", () -> packets(1) > 1_000);
        assertThat(packets(2)).isPositive().isEqualTo(shadowed);

        Path printed = Files.writeString(
                folder.resolve("printed"), ctl("rules").expect(0).out());
        String digest = status().at("/rules/digest").asText();
        assertThat(ctl("load", printed, "--if-revision", digest).expect(0).err())
                .contains("overwrites 1 live edit");
        assertThat(status().at("/rules/digest").asText()).isEqualTo(digest);
        assertThat(packets(2)).isEqualTo(shadowed);

        assertThat(ctl("delete", 1).expect(0).out()).contains("deny tcp any any");
        long denied = status().get("denied").asLong();
        Child.await("the uncovered rule to count", () -> packets(1) > shadowed + 1_000);
        assertThat(status().get("denied").asLong()).isEqualTo(denied);
        assertThat(rules).hasContent(RULES);
    }

    private void refusalsChangeNothing() throws IOException {
        JsonNode before = status().get("rules");
        Path broken = Files.writeString(folder.resolve("broken"), RULES + "permit tcp any\n");
        assertThat(ctl("load", broken).expect(2).err()).contains(broken + ":3");
        assertThat(ctl("insert", 9, "deny ip any any").expect(2).err()).contains("from 1 to 3");
        assertThat(ctl("delete", 1, "--if-revision", 1).expect(2).err()).contains("the rules have changed");
        assertThat(ctl("delete", 1, "--dry-run").expect(0).out()).startsWith("would have");
        JsonNode after = status().get("rules");
        assertThat(after.get("revision")).isEqualTo(before.get("revision"));
        assertThat(after.get("refusedChanges").asInt()).isEqualTo(3);
    }

    private void curlIsAClient(String metricsUrl) {
        String rule = "http://localhost/v1/rules/1";
        assertThat(curl("--unix-socket", socket, "-d", "deny ip host 192.0.2.9 any", rule))
                .endsWith(" 200");
        assertThat(curl("--unix-socket", socket, "-X", "DELETE", "-H", "If-Match: \"1\"", rule))
                .endsWith(" 412");
        assertThat(curl("--unix-socket", socket, "-X", "DELETE", rule + "?dryrun"))
                .endsWith(" 400");
        assertThat(curl(metricsUrl + "/readyz")).endsWith(" 200");
        assertThat(curl("-X", "DELETE", metricsUrl + "/v1/rules/1")).endsWith(" 405");
        assertThat(curl(metricsUrl + "/v1/rules")).endsWith(" 404");
        assertThat(curl(metricsUrl + "/metrics"))
                .contains(
                        "bitcuts_rules 3.0", "bitcuts_rule_packets_total{id=\"1\",rule=\"permit tcp any any eq 80\"}");
    }

    private void theFileIsWatchedAndSighupReloadsIt(Child dataplane) throws IOException {
        Files.move(Files.writeString(folder.resolve("new"), "permit ip any any\n"), rules, ATOMIC_MOVE);
        Child.await("the watch", () -> status().get("ruleCount").asInt() == 1);
        ctl("insert", 1, "deny udp any any").expect(0);
        dataplane.signal("HUP");
        Child.await("the reload", () -> status().get("ruleCount").asInt() == 1);
        Files.writeString(rules, "permit nonsense\n");
        Child.await("the refusal", () -> dataplane.err().contains("the running rules stay"));
        assertThat(ctl("rules").expect(0).out()).isEqualTo("permit ip any any\n");
    }

    @Test
    void anAcknowledgedChangeSurvivesKill() throws IOException {
        Needs.root();
        Object[] arguments = {
            "--port",
            "ring:" + folder.resolve("ring"),
            "--control",
            socket,
            "--state-dir",
            folder.resolve("state"),
            "--idle",
            "backoff",
            "--exit-on-eof"
        };
        List<String> printed = new ArrayList<>();
        try (Child first = new Child(dataplane(arguments)).awaitLine("ready")) {
            assertThat(ctl("insert", 2, "deny udp host 192.0.2.7 any").expect(0).err())
                    .isEmpty();
            ctl("delete", 1).expect(0);
            first.signal("KILL").finish();
        }
        // Enough for Netty's test of io_uring, but not for a ring to work with.
        Needs.programs("setpriv", "prlimit");
        ProcessBuilder limited = dataplane(arguments);
        limited.command().addAll(0, List.of("prlimit", "--memlock=65536", "setpriv", "--bounding-set=-ipc_lock"));
        try (Child second = new Child(limited).awaitLine("ready")) {
            printed.addAll(ctl("rules").expect(0).out().lines().toList());
            assertThat(status().at("/rules/revision").asInt()).isEqualTo(3);
            second.process().getOutputStream().close();
            second.finish().expect(0);
        }
        assertThat(printed).containsExactly("deny udp host 192.0.2.7 any", "permit udp any any eq 53");
        assertThat(rules).hasContent(RULES);
    }
}
