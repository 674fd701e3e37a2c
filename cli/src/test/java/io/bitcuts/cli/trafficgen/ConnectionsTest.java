package io.bitcuts.cli.trafficgen;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Netns;
import io.bitcuts.cli.support.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConnectionsTest {
    private static final String RULES = """
            permit tcp 198.51.100.0/24 192.0.2.0/24 eq 80
            permit tcp 2001:db8:1::/64 2001:db8:2::/64 eq 80
            deny tcp 198.51.100.0/24 192.0.2.0/24 eq 23
            """;
    private static final String REVERSE = """
            permit tcp 192.0.2.0/24 198.51.100.0/24 eq 443 syn
            """;

    @TempDir
    Path folder;

    /** Linux's own tracker takes only real handshakes for connections. */
    @Test
    void theKernelTracksEveryConnectionAndAFilterWithoutStateIsCaught() throws IOException {
        Needs.programs("nft");
        try (Netns tester = new Netns();
                Netns router = new Netns()) {
            tester.veth("outside", router, "wan");
            tester.veth("inside", router, "lan");
            router.sh("""
                    sysctl -q net.ipv4.ip_forward=1 net.ipv6.conf.all.forwarding=1 net.ipv6.conf.all.disable_ipv6=0
                    side() {
                      ip link set $1 address $2
                      ip neigh add $3.1 lladdr 02:00:00:00:0b:01 dev $1
                      ip route add $3.0/24 via $3.1 dev $1 onlink
                      ip neigh add fe80::2 lladdr 02:00:00:00:0b:01 dev $1
                      ip -6 route add $4 via fe80::2 dev $1
                    }
                    side wan 02:00:00:00:0a:01 198.51.100 2001:db8:1::/64
                    side lan 02:00:00:00:0a:02 192.0.2 2001:db8:2::/64
                    nft -f - <<END
                    table inet filter {
                      chain forward {
                        type filter hook forward priority 0; policy drop;
                        ct state invalid counter drop
                        ct state established tcp flags rst counter accept
                        ct state established ct status assured tcp flags ack counter accept
                        ct state established accept
                        iifname wan tcp dport 80 counter accept
                        iifname lan tcp dport 443 tcp flags syn counter accept
                      }
                    }
                    END
                    """);

            JsonNode result = open(tester).expect(0).json();

            long fromInside = result.at("/connections/fromInside").asLong();
            assertThat(fromInside).isBetween(100L, 900L);
            assertThat(result.at("/connections/opened").asLong()).isEqualTo(1000);
            assertThat(result.at("/connections/perSecond").asDouble()).isPositive();
            assertThat(result.get("lost").asLong()).isZero();
            assertThat(result.get("received").asLong()).isBetween(1900L, 1999L);
            assertThat(router.sh("nft -j list ruleset").json().findValuesAsText("packets").stream()
                            .map(Long::valueOf))
                    .as("invalid, resets, the rest of assured connections, and SYNs from each side")
                    .containsExactly(0L, 1000L, 1000 + result.get("received").asLong(), 1000 - fromInside, fromInside);

            router.sh("nft add rule inet filter forward tcp sport 80 accept");
            assertThat(open(tester).expect(1).json().at("/leaks/0/header").asText())
                    .contains(":80 > ", "flags=ack");
        }
    }

    @Test
    void ourDataplaneAgreesUnderTheShippedFirewallUntilItsTableIsFull() {
        String common =
                "--rules=" + Needs.projectFile("configs/firewall.iptables") + " --interfaces=wan0,lan0 --port=ring:"
                        + folder.resolve("wan") + " --port=ring:" + folder.resolve("lan");
        String load = "trafficgen " + common + " --traffic=rules --both-ways --count=20000 --json";
        try (Child dataplane = Cli.start(
                (Object[]) ("dataplane " + common + " --connections=1000 --idle=backoff --duration=10m").split(" "))) {
            dataplane.awaitLine("ready");

            JsonNode open = Cli.run((Object[])
                            (load + " --connections=500 --drain=60s --loss-tolerance=0 --out=" + folder).split(" "))
                    .expect(0)
                    .json();
            assertThat(open.at("/connections/opened").asLong()).isEqualTo(500);
            assertThat(folder.resolve("report.csv")).content().containsPattern(",true,500,[0-9.]+\r\n");
            assertThat(open.get("received").asLong()).isBetween(19_000L, 19_999L);

            Result full = Cli.run(
                    (Object[]) (load + " --connections=3000 --seed=2 --drain=900ms --loss-tolerance=0").split(" "));
            assertThat(full.expect(1).json().at("/connections/failed").asLong()).isPositive();
        }
    }

    private Result open(Netns tester) throws IOException {
        return tester.bitcuts(
                        "trafficgen",
                        "--port=af-xdp:outside",
                        "--port=af-xdp:inside",
                        "--rules=" + Files.writeString(folder.resolve("in"), RULES),
                        "--reverse-rules=" + Files.writeString(folder.resolve("out"), REVERSE),
                        "--stateful",
                        "--traffic=rules",
                        "--dst-mac=02:00:00:00:0a:01",
                        "--reverse-dst-mac=02:00:00:00:0a:02",
                        "--connections=1000",
                        "--both-ways",
                        "--rate=10kpps",
                        "--count=2000",
                        "--drain=60s",
                        "--json")
                .finish();
    }
}
