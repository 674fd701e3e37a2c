package io.bitcuts.cli.wires;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Netns;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VxlanKernelTest {
    @TempDir
    Path folder;

    @Test
    void filtersBetweenTwoLinuxVxlanDevicesOverIpv4AndIpv6() {
        try (Netns client = new Netns();
                Netns wire = new Netns();
                Netns server = new Netns()) {
            client.veth("c0", wire, "left");
            server.veth("s0", wire, "right");
            wire.sh("ip addr add 198.51.100.1/24 dev left; ip addr add 2001:db8::1/64 dev right nodad");
            client.sh("ip addr add 198.51.100.2/24 dev c0;" + tunnel(7, "198.51.100.1"));
            server.sh("ip addr add 2001:db8::2/64 dev s0 nodad;" + tunnel(8, "2001:db8::1"));
            Fixtures.address(client, "tunnel", server, "tunnel");
            Child dataplane = wire.start(Fixtures.dataplane(
                            folder,
                            "--port=vxlan:198.51.100.1:4789,peer=198.51.100.2:4789,vni=7",
                            "--port=vxlan:[2001:db8::1],peer=[2001:db8::2],vni=8,epoll",
                            "--cores=" + Fixtures.cores(2),
                            "--idle=backoff"))
                    .awaitLine("ready");

            Fixtures.filters(client, server, 4);
            // Full frames no longer fit the path, so their runs must be taken apart and fragmented.
            wire.sh("ip link set right mtu 1280");
            client.run("iperf3", "-c", Fixtures.SERVER, "-p", Fixtures.OPEN_PORT, "-n", "4M")
                    .expect(0);

            JsonNode totals = Fixtures.totals(dataplane);
            assertThat(totals.get("denied").asLong()).isPositive();
            assertThat(totals.findValuesAsText("transmitErrors")).containsOnly("0");
        }
    }

    private static String tunnel(int vni, String remote) {
        return "ip link add tunnel mtu 1400 up type vxlan id %d remote %s dstport 4789".formatted(vni, remote);
    }
}
