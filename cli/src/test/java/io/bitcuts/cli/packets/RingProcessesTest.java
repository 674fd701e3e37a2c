package io.bitcuts.cli.packets;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.ports.Ports;
import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortOptions;
import io.bitcuts.ports.port.PortSpec;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.ValueLayout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A ring between this process, as the generator, and a real dataplane. */
class RingProcessesTest {
    private static final byte[] ARP = HexFormat.of().parseHex("ff".repeat(12) + "0806" + "00".repeat(46));

    @TempDir
    Path folder;

    @Test
    void theRingOutlivesAKilledDataplaneAndGoesWithItsLastUser() throws IOException {
        Path ring = folder.resolve("link");
        Path rules = Files.writeString(folder.resolve("rules"), "permit ip any any\n");
        Object[] command = {"dataplane", "--rules", rules, "--port", "ring:" + ring, "--duration", "3m"};
        PortOptions options = new PortOptions(PortOptions.Role.GENERATOR, List.of(0), false, List.of());
        try (Ports ports = Ports.open(List.of(PortSpec.parse("ring:" + ring)), options)) {
            Port link = ports.all().getFirst();
            for (int life = 0; life < 2; life++) {
                try (Child dataplane = Cli.start(command).awaitLine("ready")) {
                    assertThat(link.linkUp()).isTrue();
                    echo(link);
                    dataplane.signal("KILL").finish();
                }
                assertThat(link.linkUp()).isFalse();
            }
            assertThat(ring).exists();
        }
        assertThat(ring).doesNotExist();
    }

    private static void echo(Port link) {
        FrameBurst burst = new FrameBurst();
        try (Arena arena = Arena.ofConfined()) {
            burst.set(0, arena.allocateFrom(ValueLayout.JAVA_BYTE, ARP).address(), ARP.length);
            burst.size(1);
            assertThat(link.queue(0).transmit(burst, 0)).isOne();
        }
        Child.await("the frame to come back", () -> link.queue(0).receive(burst) > 0);
        assertThat(burst.length(0)).isEqualTo(ARP.length);
    }
}
