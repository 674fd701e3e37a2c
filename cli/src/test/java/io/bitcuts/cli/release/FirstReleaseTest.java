package io.bitcuts.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.Main;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Result;
import io.bitcuts.dataplane.http.Request;
import io.bitcuts.dataplane.http.Response;
import io.bitcuts.dataplane.http.SocketClient;
import io.bitcuts.text.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/** The files in {@code release-1.0.0} were written by that release, or for it. They open, and their names still exist. */
class FirstReleaseTest {
    static final Path RELEASE = Needs.projectFile("cli/src/test/resources/release-1.0.0");

    @TempDir
    Path folder;

    @Test
    void everyCommandHasItsFlags() throws IOException {
        Map<String, CommandLine> commands = Main.allCommands().getSubcommands();
        for (String line : Files.readAllLines(file("flags.txt"))) {
            List<String> words = List.of(line.split(" "));
            assertThat(commands).containsKey(words.getFirst());
            assertThat(commands.get(words.getFirst())
                            .getCommandSpec()
                            .optionsMap()
                            .keySet())
                    .as(words.getFirst())
                    .containsAll(words.subList(1, words.size()));
        }
    }

    @Test
    void aListingAndALeafFileGiveTheSameVerdicts() throws IOException {
        assertThat(Cli.run("classify", file("listing.rules"), file("leaves.trace"))
                        .expect(0)
                        .out())
                .isEqualTo(Files.readString(file("leaves.verdicts")));
        JsonNode sent = Cli.run(
                        "trafficgen",
                        "--rules",
                        file("listing.rules"),
                        "--traffic",
                        file("leaves.trace"),
                        "--port",
                        "pcap:out=" + folder.resolve("out.pcap"),
                        "--count",
                        28,
                        "--json")
                .expect(0)
                .json();
        assertThat(sent.get("sent").asInt()).isEqualTo(28);
        assertThat(keys(sent))
                .containsAll(keys(saved("reports/trafficgen/report.json")).stream()
                        .filter(key -> key.lastIndexOf('/') == 0)
                        .toList());
    }

    @Test
    void aSavedTreeLoads() {
        Result compiled = Cli.run(
                "compile",
                file("small.rules"),
                "--json",
                "--algorithm",
                "multibit-rl",
                "--set",
                "multibit-rl.load=" + file("small.tree"));
        assertThat(compiled.expect(0).json().get("tableBytes").asLong()).isPositive();
    }

    @Test
    void commandsPrintTheirKeys() throws IOException {
        Path listing = file("listing.rules");
        hasKeysOf("classify", Cli.run("classify", listing, file("leaves.trace"), "--json", "--explain"));
        hasKeysOf("compile", Cli.run("compile", listing, "--leaves", folder.resolve("leaves"), "--verify", "--json"));
        hasKeysOf("check", Cli.run("check", file("shadowed.acl"), "--json"));
        try (Child doctor = Cli.start("doctor", "--json")) {
            hasKeysOf("doctor", doctor.finish());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"bench", "compare", "trafficgen", "rfc2544", "merged"})
    void aReportOpensWithEveryValueAndColumn(String kind) throws IOException {
        Path report = file("reports/" + kind);
        JsonNode before = saved("reports/" + kind + "/report.json");
        JsonNode after =
                Cli.run("report", report, "--json", "--out", folder).expect(0).json();
        // A result of the generator comes out as the only one in a list.
        Map<String, JsonNode> kept = values(after);
        kept.putAll(values(after.at("/loads/0")));
        kept.putAll(values(after.at("/rfc2544/0")));
        Map<String, JsonNode> expected = values(before);
        expected.remove("/kind");
        assertThat(kept).containsAllEntriesOf(expected);
        if (Files.exists(report.resolve("report.csv"))) {
            assertThat(Files.readAllLines(folder.resolve("report.csv"))
                            .getFirst()
                            .split(","))
                    .startsWith(Files.readAllLines(report.resolve("report.csv"))
                            .getFirst()
                            .split(","));
        }
    }

    @Test
    void aDataplaneStartsFromItsConfigAndStateAndServesTheSameNames() throws IOException {
        Files.copy(file("firewall.iptables"), folder.resolve("firewall.iptables"));
        Files.copy(
                file("iptables.state"),
                Files.createDirectory(folder.resolve("state")).resolve("bitcuts.state"));
        Path config = Files.copy(file("dataplane.toml"), folder.resolve("dataplane.toml"));
        Path control = folder.resolve("control");
        try (Child dataplane =
                new Child(Cli.builder("dataplane", config, "--json").directory(folder.toFile()))) {
            assertThat(dataplane.awaitLine("ready").err()).contains("resuming at revision 3");
            Path running = Files.writeString(
                    folder.resolve("running.rules"),
                    Cli.run("ctl", "--control", control, "rules").expect(0).out());
            assertThat(Cli.run("classify", running, file("leaves.trace")).out())
                    .isEqualTo(Files.readString(file("leaves.verdicts")));

            hasKeysOf("status", Cli.run("ctl", "--control", control, "status", "--json"));
            hasKeysOf("counters", Cli.run("ctl", "--control", control, "counters", "--json"));
            hasKeysOf("change", Cli.run("ctl", "--control", control, "insert", 1, "deny udp any any eq 9", "--json"));
            hasKeysOf("top", Cli.run("top", "--control", control, "--json", "--count", 1, "--interval", "10ms"));
            assertThat(series(send(control, "GET /metrics", "")))
                    .containsAll(series(Files.readString(file("metrics.txt"))));
            for (String route :
                    List.of("/healthz", "/readyz", "/v1/status", "/v1/rules", "/v1/counters?busiest=1&window=1ms")) {
                send(control, "GET " + route, "");
            }
            send(control, "POST /v1/rules/1?dry-run", "deny udp any any");
            send(control, "DELETE /v1/rules/1", "");
            send(
                    control,
                    "PUT /v1/rules?name=a&format=iptables&acl=a&chain=FORWARD&in-interface=a&out-interface=b&assume-state=NEW",
                    Files.readString(file("firewall.iptables")));
            hasKeysOf("status", dataplane.stop());
        }
    }

    private static String send(Path control, String request, String body) {
        String[] words = request.split(" ");
        Response response = new SocketClient(control, Duration.ofMinutes(2))
                .send(new Request(words[0], words[1], Map.of(), null, body.getBytes(StandardCharsets.UTF_8)));
        assertThat(response.status()).as("%s: %s", request, response.bodyText()).isEqualTo(Response.OK);
        return response.bodyText();
    }

    /** Each metric's type, and each series with the names of its labels and the values of those that are fixed. */
    private static Set<String> series(String metrics) {
        return metrics.lines()
                .filter(line -> !line.startsWith("# HELP"))
                .flatMap(line -> line.startsWith("#") ? Stream.of(line) : labels(line))
                .collect(Collectors.toSet());
    }

    private static Stream<String> labels(String line) {
        String name = line.split("[{ ]")[0];
        return Stream.concat(
                Stream.of(name),
                Pattern.compile("[{,]((?:reason|counter)=\"\\w+\"|\\w+=)")
                        .matcher(line)
                        .results()
                        .map(label -> name + " " + label.group(1)));
    }

    private static void hasKeysOf(String name, Result result) throws IOException {
        assertThat(keys(result.json())).as(name).containsAll(keys(saved("json/" + name + ".json")));
    }

    private static Set<String> keys(JsonNode root) {
        Set<String> keys = new TreeSet<>();
        walk("", root, (path, _) -> keys.add(path.replaceAll("/\\d+(?=/|$)", "/*")));
        return keys;
    }

    private static Map<String, JsonNode> values(JsonNode root) {
        Map<String, JsonNode> values = new TreeMap<>();
        walk("", root, (path, node) -> {
            if (node.isValueNode() && !node.isNull()) {
                values.put(path, node);
            }
        });
        return values;
    }

    private static void walk(String path, JsonNode node, BiConsumer<String, JsonNode> visitor) {
        visitor.accept(path, node);
        node.properties().forEach(pair -> walk(path + "/" + pair.getKey(), pair.getValue(), visitor));
        for (int index = 0; node.isArray() && index < node.size(); index++) {
            walk(path + "/" + index, node.get(index), visitor);
        }
    }

    private static JsonNode saved(String name) throws IOException {
        return Json.MAPPER.readTree(file(name).toFile());
    }

    private static Path file(String name) {
        return RELEASE.resolve(name);
    }
}
