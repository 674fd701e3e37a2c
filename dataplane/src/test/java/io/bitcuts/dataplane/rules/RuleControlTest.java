package io.bitcuts.dataplane.rules;

import static io.bitcuts.dataplane.rules.ChangeOptions.UNCONDITIONAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.dataplane.state.StateDirectory;
import io.bitcuts.ports.packet.TestFrames;
import io.bitcuts.rules.files.DirectionOptions;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.rules.trace.Traces;
import io.bitcuts.shim.HostException;
import io.bitcuts.tables.live.Edit;
import io.bitcuts.tables.live.LivePolicy;
import io.bitcuts.tables.live.SetEdit;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.table.BuildOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.agrona.CloseHelper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Changes the rules of two directions, and looks at what the workers are given and what a restart finds. */
class RuleControlTest {
    private static final String LISTS = """
            ip access-list extended IN
             permit tcp any any eq %d
            ip access-list extended OUT
             permit tcp any eq %d any
            """;
    private static final DirectionOptions OUT = new DirectionOptions("OUT", null, List.of());
    private static final Edit BLOCK = Edit.insert(1, "deny udp any any");

    @TempDir
    Path folder;

    private final List<String> log = new ArrayList<>();
    private final List<Directions<LivePolicy>> published = new CopyOnWriteArrayList<>();
    private final Deque<AutoCloseable> running = new ArrayDeque<>();
    private RuleControl control;

    @BeforeEach
    void writeRules() throws IOException {
        write(80, 80);
    }

    @AfterEach
    void stop() {
        CloseHelper.closeAll(running);
        running.clear();
    }

    @Test
    void anEditChangesOneDirectionAndSurvivesARestart() {
        start(OUT);
        assertThat(control.edit(Direction.REVERSE, BLOCK, UNCONDITIONAL).revision())
                .isEqualTo(2);
        assertThat(control.edit(Direction.FORWARD, Edit.delete(1), UNCONDITIONAL)
                        .revision())
                .isEqualTo(3);
        assertThat(sizes()).containsExactly(0, 2);
        String digest = control.digest(control.current());

        start(OUT);

        assertThat(sizes()).containsExactly(0, 2);
        assertThat(control.current().revision()).isEqualTo(3);
        assertThat(control.digest(control.current())).isEqualTo(digest);
    }

    @Test
    void aLoadReachesTheWorkersAsOnePair() throws IOException {
        start(OUT);
        write(443, 443);

        reload(false);

        assertThat(published).hasSize(1);
        assertThat(published.getFirst().distinct())
                .allMatch(policy -> policy.rules().rule(1).text().contains("443"));
        assertThat(control.current().revision()).isEqualTo(2);
    }

    @Test
    void aLoadThatCannotBeSavedChangesNeitherDirection() throws IOException {
        start(OUT);
        write(443, 443);
        Files.createDirectories(folder.resolve("bitcuts.state.new/in-the-way"));

        assertThatThrownBy(() -> reload(false)).isInstanceOf(HostException.class);

        assertThat(published).isEmpty();
        assertThat(control.current().revision()).isEqualTo(1);
        Key web = Key.ipv4(1, 2, Transport.of(80, 80, Transport.TCP, 0));
        assertThat(control.policies().distinct())
                .allMatch(
                        policy -> Verdict.action(policy.decide(Space.IPV4, web)).passes());
    }

    @Test
    void aDirectionWhoseListIsUnchangedKeepsItsEditsUnlessTheReloadWasAskedFor() throws IOException {
        start(OUT);
        control.edit(Direction.FORWARD, BLOCK, UNCONDITIONAL);
        control.edit(Direction.REVERSE, BLOCK, UNCONDITIONAL);
        write(80, 443);

        start(OUT);
        assertThat(sizes()).containsExactly(2, 1);
        assertThat(log).anyMatch(line -> line.matches(".*kept in .*revision-3-reverse-.*"));

        write(80, 22);
        reload(false);
        assertThat(sizes()).containsExactly(2, 1);
        reload(true);
        assertThat(sizes()).containsExactly(1, 1);
    }

    @Test
    void givingTheReverseDirectionItsOwnRulesAndTakingThemAwayKeepsTheEdits() throws IOException {
        start(DirectionOptions.DEFAULTS);
        control.edit(Direction.FORWARD, BLOCK, UNCONDITIONAL);
        assertThat(sizes()).containsExactly(2, 2);

        start(new DirectionOptions("permit", null, List.of()));
        assertThat(sizes()).containsExactly(2, 0);
        assertThat(Files.readAllLines(folder.resolve("bitcuts.state"))).startsWith("bitcuts-state 2");

        start(DirectionOptions.DEFAULTS);
        assertThat(sizes()).containsExactly(2, 2);
        assertThat(Files.readAllLines(folder.resolve("bitcuts.state"))).startsWith("bitcuts-state 1");
    }

    @Test
    void equalRulesAreBuiltOnceUntilOneDirectionIsEdited() {
        DirectionOptions named = new DirectionOptions(null, null, List.of("wan0", "lan0"));
        start(named);
        assertThat(control.policies().identical()).isTrue();
        reload(true);
        assertThat(control.policies().identical()).isTrue();
        start(named);
        assertThat(control.policies().identical()).isTrue();

        control.edit(Direction.FORWARD, BLOCK, UNCONDITIONAL);
        assertThat(sizes()).containsExactly(2, 1);
        control.edit(Direction.REVERSE, Edit.delete(1), UNCONDITIONAL);
        assertThat(sizes()).containsExactly(2, 0);
    }

    @Test
    void eachDirectionMergesItsEditsAndALateMergeDoesNotUndoALoad() {
        start(OUT);
        control.edit(Direction.FORWARD, BLOCK, UNCONDITIONAL);
        control.edit(Direction.REVERSE, BLOCK, UNCONDITIONAL);
        control.load(
                Map.of(
                        Direction.FORWARD,
                        RuleFiles.parse("three", "permit ip any any\n".repeat(3), ReadOptions.DEFAULTS)),
                UNCONDITIONAL);
        control.edit(Direction.FORWARD, BLOCK, UNCONDITIONAL);

        TestFrames.await(() -> control.policies().distinct().stream().allMatch(policy -> policy.pendingEdits() == 0));

        assertThat(sizes()).containsExactly(4, 2);
        assertThat(published.getLast()).isEqualTo(control.policies());
    }

    @Test
    void aChangeThatStopsNeighbourDiscoveryWarns() {
        start(new DirectionOptions("permit", null, List.of()));
        assertThat(control.edit(Direction.FORWARD, BLOCK, UNCONDITIONAL).warnings())
                .noneMatch(line -> line.contains("neighbour"));
        assertThat(control.edit(Direction.REVERSE, Edit.insert(1, "deny ipv6 any any"), UNCONDITIONAL)
                        .warnings())
                .anyMatch(line -> line.contains("rule 1 denies neighbour discovery in the reverse direction"));
    }

    @Test
    void aSetChangesInBothDirectionsWithoutNewTablesAndSurvivesARestart() throws IOException {
        Files.writeString(folder.resolve("rules"), """
                object-group network BANNED
                 host 192.0.2.1
                ip access-list extended IN
                 deny ip object-group BANNED any
                 permit ip any any
                ip access-list extended OUT
                 deny ip any object-group BANNED
                 permit ip any any
                """);
        start(OUT);
        control.edit(SetEdit.parse(true, "BANNED", "198.51.100.0/24, 203.0.113.7-203.0.113.9"), UNCONDITIONAL);
        assertThat(control.edit(SetEdit.parse(false, "BANNED", "192.0.2.1 198.51.100.5"), UNCONDITIONAL)
                        .warnings())
                .containsExactly("198.51.100.5/32 is no member of BANNED");
        assertThatThrownBy(() -> control.edit(SetEdit.parse(true, "banned", "192.0.2.9"), UNCONDITIONAL))
                .hasMessageContaining("they have BANNED");
        for (int run = 0; run < 3; run++) {
            for (Direction direction : Direction.values()) {
                LivePolicy policy = control.policies().get(direction);
                assertThat(policy.pendingEdits()).isZero();
                assertThat(Stream.of("192.0.2.1", "198.51.100.5", "203.0.113.9", "203.0.113.10")
                                .map(host -> Verdict.rule(
                                        policy.decide(Space.IPV4, Traces.parse(host + " " + host + " 1 1 6")))))
                        .containsExactly(2, 1, 1, 2);
            }
            // The first restart reads the journal, and the second the snapshot that the first wrote.
            start(OUT);
        }
    }

    private void write(int in, int out) throws IOException {
        Files.writeString(folder.resolve("rules"), LISTS.formatted(in, out));
    }

    private void start(DirectionOptions directions) {
        stop();
        RuleSettings settings = new RuleSettings(
                folder.resolve("rules"),
                false,
                ReadOptions.DEFAULTS.withAcl("IN"),
                directions,
                null,
                Algorithm.LINEAR,
                BuildOptions.DEFAULTS,
                folder);
        StateDirectory state = new StateDirectory(folder);
        running.push(state);
        control = new RuleControl(settings, state, log::add);
        running.push(control);
        control.save();
        control.<Consumer<Directions<LivePolicy>>>publishTo(_ -> published::add);
    }

    private void reload(boolean always) {
        control.loadFiles(control.settings().reader().read(folder.resolve("rules")), always);
    }

    private List<Integer> sizes() {
        return Stream.of(Direction.values())
                .map(direction -> control.policies().get(direction).rules().size())
                .toList();
    }
}
