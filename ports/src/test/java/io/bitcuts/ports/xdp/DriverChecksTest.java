package io.bitcuts.ports.xdp;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.ports.host.KernelFiles;
import io.bitcuts.shim.ShimReply;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The advice for drivers that no test host has, from what each tells the kernel. */
class DriverChecksTest {
    @TempDir
    Path root;

    @Test
    void asksEthtoolOnlyForQueuesThatTheDeviceHas() {
        assertThat(advice("queues", "driver=e1000e maxQueues=0"))
                .contains("--cores only 1")
                .doesNotContain("ethtool");
        assertThat(advice("queues", "maxQueues=2")).contains("-L eth1 combined 2", "--cores only 2");
        assertThat(advice("queues", "maxQueues=8")).endsWith("-L eth1 combined 4");
        assertThat(advice("queues", "maxQueues=0 rxQueues=8 txQueues=8")).doesNotContain("ethtool");
    }

    @Test
    void switchesPauseFramesOffAsEachDriverWantsIt() {
        assertThat(advice("pause frames", "pause=1")).endsWith("-A eth1 autoneg off rx off tx off");
        assertThat(advice("pause frames", "pause=1 driver=i40e")).endsWith("-A eth1 rx off tx off");
        assertThat(advice("pause frames", "pause=0")).isEqualTo("off");
    }

    @Test
    void knowsTheLimitsOfSomeDrivers() throws IOException {
        assertThat(advice("MTU", "driver=i40e mtu=3046")).isEqualTo("3046");
        assertThat(advice("MTU", "driver=i40e mtu=3047")).contains("refuses native XDP");
        assertThat(advice("firmware", "driver=ice")).contains("DDP package");

        Path release = Files.createDirectories(root.resolve("proc/sys/kernel")).resolve("osrelease");
        Files.writeString(release, "5.15.0-91-generic");
        assertThat(advice("driver mode", "driver=mlx5_core")).contains("will copy");
        Files.writeString(release, "6.1.0-18-amd64");
        assertThat(advice("driver mode", "driver=mlx5_core")).endsWith("native XDP and zero-copy");
    }

    /** For four workers. */
    private String advice(String check, String facts) {
        Map<String, String> values = new HashMap<>();
        String usual = "driver=igb mtu=1500 rxQueues=1 txQueues=1 maxQueues=8 combined=1 lro=0 rxvlan=0 pause=0 ";
        Stream.of((usual + facts).split(" "))
                .map(pair -> pair.split("="))
                .forEach(pair -> values.put(pair[0], pair[1]));
        return new DriverChecks(new Nic("eth1", new ShimReply(values)), new KernelFiles(root))
                .all(4).stream()
                        .filter(finding -> finding.check().equals(check))
                        .findFirst()
                        .orElseThrow()
                        .advice();
    }
}
