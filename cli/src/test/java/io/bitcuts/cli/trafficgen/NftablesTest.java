package io.bitcuts.cli.trafficgen;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Netns;
import io.bitcuts.cli.support.Result;
import io.bitcuts.shim.ShimLibrary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The device is Linux, routing under nftables, so it rewrites MAC addresses and hop limits. */
class NftablesTest {
    private static final String ROUTER_MAC = "02:00:00:00:0a:01";
    /** Fewer than a receive ring holds, so that a busy host loses none. */
    private static final int FRAMES = 2000;

    @TempDir
    Path folder;

    private Netns tester;
    private Netns router;

    @BeforeEach
    void connect() {
        Needs.programs("nft");
        Needs.that(ShimLibrary.XDP.lack().isEmpty(), "the shim's AF_XDP back end");
        tester = new Netns();
        router = new Netns();
        tester.veth("out", router, "left");
        tester.veth("back", router, "right");
        router.sh("""
                ip link set left address %s
                sysctl -q net.ipv4.ip_forward=1 net.ipv6.conf.all.forwarding=1 net.ipv6.conf.all.disable_ipv6=0
                for link in all left right; do sysctl -q net.ipv4.conf.$link.rp_filter=0; done
                ip neigh add 192.0.2.2 lladdr 02:00:00:00:0b:01 dev right
                ip route add default via 192.0.2.2 dev right onlink
                ip neigh add fe80::2 lladdr 02:00:00:00:0b:01 dev right
                ip -6 route add default via fe80::2 dev right
                """.formatted(ROUTER_MAC));
    }

    @AfterEach
    void disconnect() {
        for (Netns namespace : new Netns[] {tester, router}) {
            if (namespace != null) {
                namespace.close();
            }
        }
    }

    private Result send(RandomAcl ours, RandomAcl theirs, String traffic) throws IOException {
        router.run("nft", "-f", Files.writeString(folder.resolve("nft"), theirs.nftables()))
                .expect(0);
        return tester.bitcuts(
                        "trafficgen",
                        "--port=af-xdp:out",
                        "--port=af-xdp:back",
                        "--rules=" + Files.writeString(folder.resolve("acl"), ours.acl()),
                        "--traffic=" + traffic,
                        "--routable",
                        "--dst-mac=" + ROUTER_MAC,
                        "--size=imix",
                        "--rate=10kpps",
                        "--count=" + FRAMES,
                        "--drain=1s",
                        "--json")
                .finish();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theSameRulesGiveNoLeakAndNoLossAndTheKernelCountsTheSame(boolean ipv6) throws IOException {
        RandomAcl rules = RandomAcl.of(200, ipv6);
        JsonNode result = send(rules, rules, "bad-case").expect(0).json();

        assertThat(result.get("lost").asLong()).as(result.toString()).isZero();
        assertThat(result.get("leaked").asLong()).isZero();
        assertThat(result.get("received").asLong()).isBetween(FRAMES / 10L, FRAMES * 9 / 10L);
        assertThat(result.get("sent").asLong()).isEqualTo(FRAMES).isEqualTo(router.counter("left", "rx", "packets"));
        assertThat(result.get("sentBytes").asLong()).isEqualTo(router.counter("left", "rx", "bytes") + 4 * FRAMES);
        JsonNode passed =
                router.sh("nft -j list chain inet filter passed").json().findValue("counter");
        assertThat(result.get("received").asLong())
                .isEqualTo(passed.get("packets").asLong());
        assertThat(result.get("receivedBytes").asLong())
                .isEqualTo(passed.get("bytes").asLong()
                        + (14 + 4) * passed.get("packets").asLong());
    }

    @Test
    void rulesChangedOnTheDeviceAreCaughtAndNamed() throws IOException {
        RandomAcl rules = RandomAcl.of(100, false);
        Result ended = send(rules, rules.flipped(4).flipped(8), "rules").expect(1);
        JsonNode result = ended.json();

        assertThat(result.get("leaks").findValuesAsText("rule")).containsExactly("4");
        assertThat(result.at("/leaks/0/text").asText())
                .isEqualTo(rules.acl().lines().toList().get(4));
        assertThat(result.get("wrongDenials").findValuesAsText("rule")).containsExactly("8");
        assertThat(ended.err()).contains("that the rules deny");
    }
}
