package io.bitcuts.cli.wires;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.shim.ShimLibrary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PrivateLinkTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"af-xdp", "memif", "vxlan"})
    void benchMakesItsOwnLink(String kind) {
        try (Child bench = bench(kind, "100ms")) {
            JsonNode run = bench.finish().expect(0).json().at("/runs/0");

            assertThat(run.get("port").asText()).isEqualTo(kind);
            assertThat(run.get("mpps").asDouble()).isPositive();
            assertThat(run.get("wrongVerdicts").asLong()).isZero();
        }
    }

    @Test
    void aKilledBenchLeavesNoProcessToHoldTheLink() {
        try (Child bench = bench("af-xdp", "5m")) {
            Child.await(
                    "the dataplane to start", () -> bench.process().children().anyMatch(PrivateLinkTest::isDataplane));
            List<ProcessHandle> started = bench.process().children().toList();
            try {
                bench.signal("KILL").finish();

                assertThat(started).hasSizeGreaterThan(1);
                // One that has ended has no command, even before it is reaped.
                Child.await(
                        "them to end",
                        () -> started.stream()
                                .noneMatch(process -> process.info().command().isPresent()));
            } finally {
                started.forEach(ProcessHandle::destroyForcibly);
            }
        }
    }

    /** Any child is briefly a copy of its parent, so being Java is not enough. */
    private static boolean isDataplane(ProcessHandle process) {
        try {
            String words = Files.readString(Path.of("/proc/" + process.pid() + "/cmdline"));
            return words.contains("io.bitcuts.cli.Main\0dataplane\0");
        } catch (IOException ended) {
            return false;
        }
    }

    private Child bench(String kind, String duration) {
        if (kind.equals("af-xdp")) {
            Needs.root();
            Fixtures.need(ShimLibrary.XDP);
        } else if (kind.equals("memif")) {
            Fixtures.need(ShimLibrary.DPDK);
        }
        return new Child(Cli.cold(
                "bench",
                Needs.projectFile("configs/acl-1k.rules"),
                "--port=" + kind,
                "--workers=1",
                "--traffic=bad-case",
                "--duration=" + duration,
                "--rounds=1",
                "--generator-flag=--warm-up=1ms",
                "--out=" + folder,
                "--json"));
    }
}
