package io.bitcuts.cli.wires;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Netns;
import io.bitcuts.cli.support.Result;
import io.bitcuts.shim.Affinity;
import io.bitcuts.shim.ShimLibrary;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** What the tests of real ports share. */
final class Fixtures {
    static final String CLIENT = "192.0.2.1";
    static final String SERVER = "192.0.2.2";
    /** A second address of the server, which no rule permits. */
    static final String FORBIDDEN = "192.0.2.3";

    static final int OPEN_PORT = 5201;
    static final int CLOSED_PORT = 5202;

    /** Pings and one TCP port between the client and the server, and what testpmd sends. */
    private static final String RULES = """
            @192.0.2.1/32 192.0.2.2/32 0 : 65535 0 : 65535 0x01/0xFF
            @192.0.2.2/32 192.0.2.1/32 0 : 65535 0 : 65535 0x01/0xFF
            @192.0.2.1/32 192.0.2.2/32 0 : 65535 5201 : 5201 0x06/0xFF
            @192.0.2.2/32 192.0.2.1/32 5201 : 5201 0 : 65535 0x06/0xFF
            @198.18.0.0/15 198.18.0.0/15 0 : 65535 9 : 9 0x11/0xFF
            """;

    private Fixtures() {}

    static void need(ShimLibrary library) {
        Needs.that(library.lack().isEmpty(), "the shim's " + library + " back end");
    }

    /** At most so many of the CPUs that the tests may use. */
    static String cores(int count) {
        return Affinity.allowedCpus().stream().limit(count).map(String::valueOf).collect(Collectors.joining(","));
    }

    /** A dataplane with the rules above, which skips its warm-up, and ends by itself should a test lose it. */
    static ProcessBuilder dataplane(Path folder, Object... arguments) {
        try {
            Path rules = Files.writeString(folder.resolve("wire.rules"), RULES);
            List<Object> words = new ArrayList<>(List.of("dataplane", "--rules", rules, "--json"));
            words.addAll(List.of(arguments));
            if (!words.contains("--duration")) {
                words.addAll(List.of("--duration", "5m"));
            }
            return Cli.cold(words.toArray());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    static ProcessBuilder behind(ProcessBuilder builder, String... prefix) {
        List<String> command = new ArrayList<>(List.of(prefix));
        command.addAll(builder.command());
        return builder.command(command);
    }

    static void address(Netns client, String clientInterface, Netns server, String serverInterface) {
        Needs.programs("ping", "iperf3");
        client.sh("ip addr add %s/24 dev %s".formatted(CLIENT, clientInterface));
        server.sh("ip addr add %s/24 dev %s; ip addr add %s/24 dev %2$s".formatted(SERVER, serverInterface, FORBIDDEN));
    }

    static void pings(Netns client, int payloadBytes) {
        client.sh("ping -c 3 -i 0.01 -w 60 -s %d %s".formatted(payloadBytes, SERVER));
    }

    static void serve(Netns server, int port) {
        server.start("iperf3", "--server", "--forceflush", "--port", port).awaitLine("Server listening");
    }

    /** Ping and TCP pass where the rules permit them, and nowhere else. */
    static void filters(Netns client, Netns server, int flows) {
        serve(server, OPEN_PORT);
        serve(server, CLOSED_PORT);
        pings(client, 1300);
        assertThat(client.run("ping", "-c", 2, "-i", 0.05, "-W", 0.3, FORBIDDEN).status())
                .isEqualTo(1);
        JsonNode run = client.run("iperf3", "-c", SERVER, "-p", OPEN_PORT, "-P", flows, "-n", "16M", "--json")
                .expect(0)
                .json();
        assertThat(run.at("/end/sum_received/bytes").asLong()).isPositive();
        assertThat(client.run("iperf3", "-c", SERVER, "-p", CLOSED_PORT, "--connect-timeout", 300)
                        .expect(1)
                        .err())
                .contains("timed out");
    }

    /** Stops a dataplane and checks that it has accounted for every frame. */
    static JsonNode totals(Child dataplane) {
        return totals(dataplane.stop());
    }

    static JsonNode totals(Result ended) {
        JsonNode totals = ended.expect(0).json();
        long dropped =
                totals.get("dropped").valueStream().mapToLong(JsonNode::asLong).sum();
        assertThat(totals.get("arrived").asLong())
                .isEqualTo(totals.get("received").asLong())
                .isEqualTo(
                        totals.get("permitted").asLong() + totals.get("denied").asLong());
        assertThat(totals.get("permitted").asLong())
                .isEqualTo(totals.get("transmitted").asLong() + dropped);
        return totals;
    }
}
