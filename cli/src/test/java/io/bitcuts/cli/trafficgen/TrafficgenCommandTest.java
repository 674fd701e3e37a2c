package io.bitcuts.cli.trafficgen;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Result;
import io.bitcuts.ports.host.CpuList;
import io.bitcuts.shim.Affinity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrafficgenCommandTest {
    private static final Path RULES = Needs.projectFile("configs/simple.acl");

    @TempDir
    Path folder;

    private String ring() {
        return "--port=ring:" + folder.resolve("ring");
    }

    private Object[] trafficgen(String flags) {
        List<Object> words = new ArrayList<>(List.of("trafficgen", "--rules", RULES));
        words.addAll(List.of(flags.split(" ")));
        return words.toArray();
    }

    @Test
    void agreesWithOurDataplaneFrameForFrameAndKeepsItsTrialsOnCtrlC() throws IOException {
        Path out = folder.resolve("out");
        String cores = CpuList.format(Affinity.allowedCpus().stream().limit(2).toList());
        try (Child dataplane = Cli.start("dataplane", "--rules", RULES, ring(), "--duration=5m", "--json")) {
            dataplane.awaitLine("ready");
            JsonNode load = Cli.run(trafficgen(ring() + " --count=300001 --drain=60s --json --cores=" + cores
                            + " --traffic=rules --loss-tolerance=0 --out=" + out))
                    .expect(0)
                    .json();
            assertThat(load.get("sent").asLong()).isEqualTo(300_001);
            assertThat(load.get("received").asLong())
                    .isBetween(1L, 300_000L)
                    .isEqualTo(load.get("expected").asLong())
                    .isEqualTo(loggedLatencies(out.resolve("latency.hlog")));
            assertThat(load.at("/latencyNs/min").asLong()).isPositive();

            JsonNode tests;
            try (Child generator = Cli.start(trafficgen(ring() + " --rfc2544 --duration=100ms --drain=60s --json"))) {
                tests = generator.awaitLine("trial 3:").stop().json();
            }
            assertThat(tests.get("interrupted").asBoolean()).isTrue();
            assertThat(tests.at("/sizes/0/search")).isNotEmpty();
            assertThat(tests.get("lost").asLong()).isZero();

            JsonNode totals = dataplane.stop().json();
            assertThat(totals.get("received").asLong())
                    .isEqualTo(300_001 + tests.get("sent").asLong());
            assertThat(totals.get("transmitted").asLong())
                    .isEqualTo(load.get("received").asLong()
                            + tests.get("received").asLong());
        }
    }

    private static long loggedLatencies(Path file) throws IOException {
        long count = 0;
        try (HistogramLogReader log = new HistogramLogReader(file.toFile())) {
            while (log.nextIntervalHistogram() instanceof Histogram interval) {
                count += interval.getTotalCount();
            }
        }
        return count;
    }

    @Test
    void aLinkThatStaysDownIsExit3AndLeavesNoFile() {
        Result result = Cli.run(trafficgen(ring() + " --link-wait=1ms")).expect(3);
        assertThat(result.err()).contains("is still down");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void endsWhenItsInputCloses() throws IOException {
        try (Child generator = Cli.start(trafficgen(ring() + " --exit-on-eof --link-wait=1h"))) {
            generator.awaitLine("port ring").process().getOutputStream().close();
            generator.finish().expect(0);
        }
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void writingACaptureReportsNoLoss() {
        Result result =
                Cli.run(trafficgen("--port=pcap:out=" + folder.resolve("few.pcap") + " --count=10 --drain=1ms"));
        assertThat(result.expect(0).out()).isEqualTo("wrote 10 frames\n");
    }

    @Test
    void lossOverTheToleranceIsExit1() throws IOException {
        Path capture = folder.resolve("sink.pcap");
        Result result =
                Cli.run(trafficgen("--port=pcap:out=" + capture + " --count=100 --drain=1ms --loss-tolerance=1%"));
        assertThat(result.expect(1).err()).contains("over the tolerance");
        assertThat(Files.size(capture)).isGreaterThan(100 * 60);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --size=63                  | a frame size is from 64 to 1518
            --size=64,128              | only --rfc2544 takes several sizes
            --rate=fast                | 'fast' is not a rate
            --rate=0Mpps               | out of range
            --rate=101%                | not a percentage
            --rate=1bps                | between 1pps and 10Gpps
            --line-rate=10             | is not a line rate
            --count=0                  | --count must be from 1
            --rfc2544 --count=5        | --rfc2544 takes no --count
            --vlan=4095                | --vlan must be from 0 to 4094
            --dst-mac=02:00            | is not a MAC address
            --cores=4095               | CPU 4095 is not available
            --traffic=badcase          | is no file, and none of bad-case
            --both-ways                | needs two of --port
            --connections=0            | --connections must be from 1
            --device-workers=0         | at least 1
            --port=ring:a --port=ring:b | give one --port
            """)
    void refusesBadFlagsInOneLine(String flags, String message) {
        Result result = Cli.run(trafficgen(ring() + " " + flags)).expect(2);
        assertThat(result.err()).contains(message).hasLineCount(1);
        assertThat(folder).isEmptyDirectory();
    }
}
