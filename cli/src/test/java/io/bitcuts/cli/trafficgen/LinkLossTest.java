package io.bitcuts.cli.trafficgen;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Netns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinkLossTest {
    @TempDir
    Path folder;

    /** The device is a plain cable, so whatever goes missing is the generator's own. */
    @Test
    void framesBehindOurOwnFallenLinkAreUnsent() throws IOException {
        try (Netns tester = new Netns()) {
            tester.veth("out", tester, "back");
            Child generator = tester.bitcuts(
                    "trafficgen",
                    "--port=af-xdp:out",
                    "--port=af-xdp:back",
                    "--rules=" + Files.writeString(folder.resolve("all"), "permit ip any any\n"),
                    "--rate=2kpps",
                    "--duration=1h",
                    "--drain=200ms",
                    "--json");
            Child.await("traffic", () -> tester.counter("out", "tx", "packets") > 100);
            tester.sh("ip link set out down");
            Child.await("a second without frames", () -> generator.err().contains("sent 0.00 Mpps"));
            JsonNode result = generator.stop().json();

            assertThat(result.get("lost").asLong()).as(result.toString()).isZero();
            assertThat(result.get("sent").asLong())
                    .isEqualTo(result.get("received").asLong())
                    .isGreaterThan(100);
            assertThat(result.get("unsent").asLong()).isPositive();
            assertThat(result.get("limitedBy").asText()).isEqualTo("link");
        }
    }
}
