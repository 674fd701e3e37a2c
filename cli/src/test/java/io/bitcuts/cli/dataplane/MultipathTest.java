package io.bitcuts.cli.dataplane;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Netns;
import io.bitcuts.cli.support.Result;
import io.bitcuts.shim.ShimLibrary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Two dataplanes behind a multipath route, which share one rule file and one Prometheus.
 *
 * <pre>
 *                      .-- a0 [dataplane a] a1 --.
 * generator -- router                             bridge -- generator
 *                      '-- b0 [dataplane b] b1 --'
 * </pre>
 */
class MultipathTest {
    private static final int FRAMES = 2_000;
    private static final String ROUTER_MAC = "02:00:00:00:00:02";
    private static final String WEB_AND_DNS = """
            permit tcp 198.18.0.0/16 198.19.0.0/16 eq 80
            permit udp 198.18.0.0/16 198.19.0.0/16 eq 53
            deny udp 198.18.0.0/16 198.19.0.0/16
            """;

    @TempDir
    Path folder;

    @Test
    void twoDataplanesShareTheTrafficAndOneCarriesOnAlone() throws IOException {
        Needs.programs("prometheus", "curl", "bridge");
        Needs.that(ShimLibrary.XDP.lack().isEmpty(), "the shim's AF_XDP back end");
        Path rules = Files.writeString(folder.resolve("edge.acl"), WEB_AND_DNS);
        try (Netns ends = new Netns();
                Netns router = new Netns();
                Netns filters = new Netns()) {
            wire(ends, router, filters);
            Child first = startDataplane(filters, "a", rules, 9464);
            Child second = startDataplane(filters, "b", rules, 9465);
            startPrometheus(filters);
            first.awaitLine("ready");
            second.awaitLine("ready");

            JsonNode before = send(ends, rules);
            awaitValue(filters, "sum(bitcuts_received_packets_total)", FRAMES);
            awaitValue(
                    filters,
                    "sum(bitcuts_transmitted_packets_total)",
                    before.get("received").asLong());
            awaitValue(filters, "count(bitcuts_received_packets_total > " + FRAMES / 4 + ")", 2);

            Path next = Files.writeString(folder.resolve("next"), WEB_AND_DNS.replace("permit udp", "deny udp"));
            Files.move(next, rules, StandardCopyOption.ATOMIC_MOVE);
            awaitValue(filters, "count(bitcuts_rules_revision == 2)", 2);
            awaitValue(filters, "count(count by (digest) (bitcuts_rules_digest))", 1);
            JsonNode after = send(ends, rules);
            assertThat(after.get("received").asLong())
                    .isLessThan(before.get("received").asLong());
            awaitValue(filters, "sum(bitcuts_received_packets_total)", 2 * FRAMES);

            first.signal("KILL").finish();
            router.sh("ip route replace 198.19.0.0/16 via 192.0.2.6");
            send(ends, rules);
            awaitValue(filters, "sum(up)", 1);
            assertThat(second.stop().expect(0).json().get("received").asLong()).isGreaterThan(3 * FRAMES / 2);
        }
    }

    /** Here the hosts are addresses of two routers, and each path has one dataplane that lets only replies in. */
    @Test
    void trackingNeedsBothDirectionsOnOnePath() throws IOException {
        Needs.that(ShimLibrary.XDP.lack().isEmpty(), "the shim's AF_XDP back end");
        Path rules = Files.writeString(folder.resolve("closed.acl"), "deny ip any any\n");
        try (Netns outside = new Netns();
                Netns inside = new Netns();
                Netns filters = new Netns()) {
            List<Child> dataplanes = new ArrayList<>();
            for (String name : List.of("a", "b")) {
                outside.veth(name, filters, name + "0");
                inside.veth(name, filters, name + "1");
                dataplanes.add(startDataplane(
                        filters, name, rules, 9464 + dataplanes.size(), "--stateful", "--reverse=permit"));
            }
            String router = """
        sysctl -qw net.ipv4.conf.all.rp_filter=0 net.ipv4.conf.a.rp_filter=0 net.ipv4.conf.b.rp_filter=0
        ip addr add 192.0.2.%d/30 dev a; ip addr add 192.0.2.%d/30 dev b; ip addr add %s/24 dev lo
        ip route add %s/24 nexthop via 192.0.2.%d nexthop via 192.0.2.%d
        """;
            outside.sh(router.formatted(1, 5, "198.18.0.1", "198.19.0.0", 2, 6));
            inside.sh(router.formatted(2, 6, "198.19.0.1", "198.18.0.0", 1, 5));
            dataplanes.forEach(dataplane -> dataplane.awaitLine("ready"));
            String pings = "for host in $(seq 32); do ping -c 1 -W %s -I 198.19.0.1 198.18.0.$host & done; wait";

            assertThat(inside.sh(pings.formatted(60)).out().lines().filter(line -> line.contains(" 1 received")))
                    .hasSize(32);
            outside.sh("ip route replace 198.19.0.0/24 nexthop via 192.0.2.6 nexthop via 192.0.2.2");
            assertThat(inside.sh(pings.formatted(0.5)).out()).doesNotContain(" 1 received");

            for (Child dataplane : dataplanes) {
                JsonNode totals = dataplane.stop().expect(0).json();
                assertThat(totals.at("/connections/opened").asLong()).isPositive();
                assertThat(totals.at("/deniedBy/invalid").asLong()).isPositive();
            }
        }
    }

    private static void wire(Netns ends, Netns router, Netns filters) {
        ends.veth("send", router, "in");
        ends.veth("receive", router, "out");
        for (String name : List.of("a", "b")) {
            router.veth("to-" + name, filters, name + "0");
            router.veth("from-" + name, filters, name + "1");
        }
        // Isolated ports keep the bridge from flooding one dataplane's output into the other.
        router.sh("""
                sysctl -qw net.ipv4.ip_forward=1 net.ipv4.fib_multipath_hash_policy=0
                sysctl -qw net.ipv4.conf.all.rp_filter=0 net.ipv4.conf.in.rp_filter=0
                ip link set in address %s
                ip addr add 192.0.2.9/30 dev in
                ip addr add 192.0.2.1/30 dev to-a
                ip addr add 192.0.2.5/30 dev to-b
                ip neigh add 192.0.2.2 lladdr 02:00:00:00:00:03 dev to-a
                ip neigh add 192.0.2.6 lladdr 02:00:00:00:00:03 dev to-b
                ip route add 198.19.0.0/16 nexthop via 192.0.2.2 nexthop via 192.0.2.6
                ip link add join type bridge mcast_snooping 0
                ip link set join addrgenmode none
                for port in out from-a from-b; do ip link set $port master join; done
                for port in from-a from-b; do bridge link set dev $port isolated on; done
                ip link set join up
                """.formatted(ROUTER_MAC));
    }

    private static Child startDataplane(Netns filters, String name, Path rules, int metricsPort, String... more) {
        List<Object> words = new ArrayList<>(List.of(
                "dataplane",
                "--rules",
                rules,
                "--watch",
                "--port",
                "af-xdp:" + name + "0",
                "--port",
                "af-xdp:" + name + "1",
                "--metrics",
                metricsPort,
                "--idle",
                "backoff",
                "--duration",
                "10m",
                "--json"));
        words.addAll(List.of(more));
        return filters.bitcuts(words.toArray());
    }

    private void startPrometheus(Netns filters) throws IOException {
        Path config = Files.writeString(folder.resolve("prometheus.yml"), """
                scrape_configs:
                  - job_name: bitcuts
                    scrape_interval: 500ms
                    static_configs:
                      - targets: ["127.0.0.1:9464", "127.0.0.1:9465"]
                """);
        filters.start(
                "prometheus",
                "--config.file=" + config,
                "--storage.tsdb.path=" + folder.resolve("data"),
                "--web.listen-address=127.0.0.1:9090");
    }

    /** The generator checks every frame against the rules now in the file. */
    private static JsonNode send(Netns ends, Path rules) {
        JsonNode run = ends.start(Cli.builder(
                        "trafficgen",
                        "--port",
                        "af-xdp:send",
                        "--port",
                        "af-xdp:receive",
                        "--rules",
                        rules,
                        "--traffic",
                        "rules",
                        "--dst-mac",
                        ROUTER_MAC,
                        "--count",
                        FRAMES,
                        "--rate",
                        "5kpps",
                        "--json"))
                .finish()
                .expect(0)
                .json();
        assertThat(run.get("sent").asLong()).isEqualTo(FRAMES);
        assertThat(run.get("received").asLong())
                .isPositive()
                .isEqualTo(run.get("expected").asLong());
        assertThat(run.get("leaked").asLong()).isZero();
        return run;
    }

    private static void awaitValue(Netns filters, String query, long value) {
        Child.await(query + " to be " + value, () -> {
            Result answer = filters.run(
                    "curl",
                    "-q",
                    "-sf",
                    "--noproxy",
                    "*",
                    "--data-urlencode",
                    "query=" + query,
                    "http://127.0.0.1:9090/api/v1/query");
            return answer.status() == 0
                    && answer.json().at("/data/result/0/value/1").asDouble(-1) == value;
        });
    }
}
