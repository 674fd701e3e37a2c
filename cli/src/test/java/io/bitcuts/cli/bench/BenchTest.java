package io.bitcuts.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BenchTest {
    @TempDir
    Path folder;

    private Path rules;

    @BeforeEach
    void writeRules() throws IOException {
        rules = Files.writeString(
                folder.resolve("some.rules"),
                Cli.run("synth", "--kind", "acl", "--rules", 50, "--seed", 1)
                        .expect(0)
                        .out());
    }

    @Test
    void sweepsBothEmbeddedPorts() throws IOException {
        Path out = folder.resolve("out");
        Result result = Child.run(bench(rules, "--traffic=bad-case --duration=100ms --rounds=2 --json --out=" + out))
                .expect(0);
        JsonNode runs = result.json().get("runs");
        assertThat(runs.findValuesAsText("port")).containsExactly("ring", "replay");
        for (JsonNode run : runs) {
            double mpps = run.get("mpps").doubleValue();
            assertThat(mpps)
                    .isPositive()
                    .isBetween(
                            run.get("mppsMin").doubleValue(), run.get("mppsMax").doubleValue());
            assertThat(run.get("roundsMpps")).hasSize(2);
            assertThat(run.get("frameBytes").intValue()).isEqualTo(64);
            assertThat(run.get("gbpsL1").doubleValue()).isCloseTo(mpps * 0.672, within(mpps / 100));
            assertThat(run.get("gbpsL2").doubleValue()).isCloseTo(mpps * 0.512, within(mpps / 100));
            assertThat(run.get("wrongVerdicts").longValue()).isZero();
        }
        assertThat(out.resolve("report.json")).hasContent(result.out());
        assertThat(Files.readAllLines(out.resolve("report.csv"))).hasSize(3);
        assertThat(out.resolve("report.html")).content().contains("10 GbE", "JVM", "kernel");
    }

    @Test
    void searchesAtEachWorkerCountAndLeavesOutTrafficThatCannotShowLoss() {
        Path out = folder.resolve("out");
        String flags = "--rfc2544 --duration=20ms --generator-flag=--rate=20kpps --generator-flag=--drain=60s"
                + " --traffic=rules,random --json --out=" + out;
        JsonNode report = Child.run(bench(rules, flags)).expect(0).json();
        assertThat(report.get("runs")).hasSize(1);
        assertThat(report.at("/runs/0/mpps")).isEqualTo(report.at("/rfc2544/0/sizes/0/throughput/mpps"));
        assertThat(report.at("/rfc2544/0/setup/deviceWorkers").intValue()).isEqualTo(1);
        assertThat(Cli.run("report", out).expect(0).out()).contains("RFC 2544 search", "random traffic, so RFC 2544");
        assertThat(out.resolve("report.html")).content().contains("RFC 1242");
    }

    @Test
    void replayTracksConnectionsAndAgreesWithTheGeneratorsVerdicts() {
        ProcessBuilder bench = bench(
                Needs.projectFile("configs/firewall.iptables"),
                "--interfaces=wan0,lan0 --port=replay --rounds=1 --duration=100ms --json");
        assertThat(Child.run(bench).expect(0).json().get("runs").findValuesAsText("wrongVerdicts"))
                .containsExactly("0", "0");
    }

    @Test
    void aDataplaneWithOtherRulesFailsTheRun() throws IOException {
        Path permitAll =
                Files.writeString(folder.resolve("all"), "@0.0.0.0/0 0.0.0.0/0 0 : 65535 0 : 65535 0x00/0x00\n");
        String launcher = System.getProperty("bitcuts.launcher");
        Path swapper = Files.writeString(folder.resolve("swap"), """
                #!/usr/bin/env bash
                if [ "$1" = dataplane ]; then set -- "${@/#--rules=*/--rules=%s}"; fi
                exec '%s' "$@"
                """.formatted(permitAll, launcher));
        assertThat(swapper.toFile().setExecutable(true)).isTrue();
        Path one = Files.writeString(folder.resolve("one"), "@10.0.0.0/8 0.0.0.0/0 0 : 65535 0 : 65535 0x00/0x00\n");
        ProcessBuilder bench = bench(one, "--port=ring --traffic=random --duration=50ms --rounds=1");
        Result result = Child.run(Cli.withJvmFlag("-Dbitcuts.launcher=" + swapper, bench));
        assertThat(result.expect(1).out()).contains("got a wrong verdict", "did not deny");
    }

    @ParameterizedTest
    @CsvSource({"bench, TERM, 143", "bench, KILL, 137", "dataplane, KILL, 3", "trafficgen, KILL, 3"})
    void aDeathLeavesNoProcessAndNoRing(String victim, String signal, int status) {
        try (Child bench = new Child(bench(rules, "--port=ring --algorithm=linear --duration=60s"))) {
            Child.await("the generator", () -> child(bench, "trafficgen").isPresent());
            ProcessHandle dataplane = child(bench, "dataplane").orElseThrow();
            List<ProcessHandle> children =
                    List.of(dataplane, child(bench, "trafficgen").orElseThrow());
            Path ring = Path.of(arguments(dataplane).stream()
                    .filter(word -> word.startsWith("ring:"))
                    .findFirst()
                    .orElseThrow()
                    .substring(5));
            assertThat(ring).exists();
            if (victim.equals("bench")) {
                bench.signal(signal);
            } else {
                child(bench, victim).orElseThrow().destroyForcibly();
            }
            Result result = bench.finish().expect(status);
            assertThat(result.err()).doesNotContain("Exception");
            assertThat(result.err().contains("was ended by signal 9")).isEqualTo(status == 3);
            // An orphan that has ended stays a zombie, without arguments, until someone collects it.
            Child.await(
                    "the children to end",
                    () -> children.stream().allMatch(each -> arguments(each).isEmpty()));
            assertThat(ring).doesNotExist();
        }
    }

    private static ProcessBuilder bench(Path file, String flags) {
        ProcessBuilder bench = Cli.cold("bench", file, "--workers=1", "--generator-flag=--warm-up=1ms");
        bench.command().addAll(List.of(flags.split(" ")));
        return bench;
    }

    private static Optional<ProcessHandle> child(Child bench, String command) {
        return bench.process()
                .children()
                .filter(each -> arguments(each).containsAll(List.of("-cp", command)))
                .findFirst();
    }

    /** ProcessHandle.info() gives up on a command line as long as a class path makes it. */
    private static List<String> arguments(ProcessHandle process) {
        try {
            String line = Files.readString(Path.of("/proc/" + process.pid() + "/cmdline"));
            return line.isEmpty() ? List.of() : Arrays.asList(line.split("\0"));
        } catch (IOException gone) {
            return List.of();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "--workers, 9999, each worker needs a CPU",
        "--workers, 0, each worker needs a CPU",
        "--cores, 9999, CPU 9999 is not available",
        "--port, eth0, --port takes one of",
        "--traffic, heavy, is no file",
        "--rounds, 0, --rounds must be from 1",
        "--device-port, af-xdp:d0, one or two of --generator-port",
        "--device-port, replay:x, has no far end",
        "--remote, true, one or two of --device-port",
        "--size, 63, a frame size is from 64",
        "--out, /proc/nowhere, cannot write a report"
    })
    void refusesBadFlagsBeforeMeasuring(String flag, String value, String cause) {
        Result result = Cli.run("bench", rules, flag, value).expect(2);
        assertThat(result.err()).contains(cause).hasLineCount(1);
        assertThat(result.out()).isEmpty();
    }
}
