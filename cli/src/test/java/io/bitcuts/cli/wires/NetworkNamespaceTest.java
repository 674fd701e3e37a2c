package io.bitcuts.cli.wires;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Netns;
import org.junit.jupiter.api.Test;

class NetworkNamespaceTest {
    @Test
    void joinsTwoNamespacesThatHaveNoRouteOut() {
        Needs.programs("ping");
        try (Netns left = new Netns();
                Netns right = new Netns()) {
            left.veth("left0", right, "right0", 2);
            assertThat(right.counter("right0", "rx", "packets")).isZero();
            left.sh("ip addr add 192.0.2.1/24 dev left0");
            right.sh("ip addr add 192.0.2.2/24 dev right0");

            left.sh("ping -c 1 -W 30 192.0.2.2");

            assertThat(left.sh("ip route show default").out()).isEmpty();
            assertThat(Child.run("ip", "link").out()).doesNotContain("left0", "right0");
        }
    }
}
