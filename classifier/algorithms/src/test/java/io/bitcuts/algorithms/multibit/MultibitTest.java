package io.bitcuts.algorithms.multibit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.RandomBoxes;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.Table;
import io.bitcuts.tables.table.TableBuilder;
import io.bitcuts.tables.table.TableContract;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MultibitTest extends TableContract {
    private final RandomBoxes source = new RandomBoxes(Family.IPV4, 11, false);
    private final List<Box> boxes = narrow(source.boxes(500));

    @TempDir
    Path directory;

    @Override
    protected TableBuilder builder() {
        return new MultibitBuilder();
    }

    @Override
    protected BuildOptions options() {
        return with("group-binth", "20", "rollouts", "2");
    }

    @Test
    void trainingRaisesTheRewardAndBeatsARandomPolicyWithAsManyRollouts() {
        Map<String, Object> trained = facts(with("rollouts", "120"));
        Map<String, Object> untrained = facts(with("rollouts", "120", "policy", "random"));
        List<?> curve = (List<?>) trained.get("learningCurve");
        assertThat(curve).hasSize(15);
        assertThat((double) curve.getLast()).isGreaterThan((double) curve.getFirst() + 0.3);
        assertThat((double) trained.get("reward")).isGreaterThan((double) untrained.get("reward"));
    }

    @Test
    void aSeedFixesTheWholeTraining() {
        Map<String, Object> first = facts(with("rollouts", "24", "seed", "5"));
        assertThat(facts(with("rollouts", "24", "seed", "5"))).isEqualTo(first);
        assertThat(facts(with("rollouts", "24", "seed", "6"))).isNotEqualTo(first);
    }

    @Test
    void theObjectiveTradesDepthForMemoryAndTheCollapseShortensPaths() {
        Map<String, Object> shallow = facts(with("rollouts", "80", "objective", "depth"));
        Map<String, Object> small = facts(with("rollouts", "80", "objective", "memory"));
        assertThat((int) shallow.get("treeWorstDepth")).isLessThan((int) small.get("treeWorstDepth"));
        assertThat((double) shallow.get("treeBytesPerRule")).isGreaterThan((double) small.get("treeBytesPerRule"));
        assertThat((double) shallow.get("trieAverageDepth")).isLessThan((double) shallow.get("treeAverageDepth"));
    }

    @Test
    void theTimeBudgetEndsALongTrainingWithACorrectTable() {
        List<String> news = new ArrayList<>();
        BuildOptions endless = with("rollouts", "10000000");
        BuildOptions options = new BuildOptions(
                endless.binth(),
                endless.spfac(),
                endless.memoryLimitBytes(),
                Duration.ofMillis(1500),
                1,
                endless.settings(),
                endless.allocator(),
                news::add);
        assertFirstMatchesWith(options);
        assertThat(news).last().asString().contains("time budget");
    }

    @Test
    void loadsTheTreeThatItSavedAndOnlyForTheSameRules() {
        String file = directory.resolve("tree").toString();
        Map<String, Object> trained = facts(with("save", file));
        assertThat(trained).containsAllEntriesOf(facts(with("load", file)));
        assertFirstMatchesWith(with("load", file));
        assertThatThrownBy(() -> builder().build(Family.IPV4, boxes.reversed(), with("load", file)))
                .hasMessageContaining("other rules");

        builder()
                .build(Family.IPV6, List.of(Box.all(Family.IPV6)), with("save", file))
                .close();
        assertThat(directory.toFile().list()).containsExactlyInAnyOrder("tree", "tree.ipv6");
    }

    @Test
    void namesWhatIsWrongWithAFile() throws IOException {
        Path file = directory.resolve("tree");
        assertThatThrownBy(() -> facts(with("load", file.toString()))).hasMessageContaining("no such file");
        assertThatThrownBy(() -> facts(with("save", file + "/tree"))).hasMessageContaining("directory is missing");
        facts(with("save", file.toString()));
        byte[] saved = Files.readAllBytes(file);
        byte[] newer = saved.clone();
        newer[11] = 2;
        Map.of(newer, "version 2", Arrays.copyOf(saved, saved.length - 1), "cut short", new byte[0], "not a tree")
                .forEach((bytes, cause) ->
                        assertThatThrownBy(() -> facts(load(bytes))).hasMessageContaining(cause));
    }

    @Test
    void aMutatedFileWithAGoodChecksumIsRefusedOrStillClassifiesCorrectly() throws IOException {
        Path file = directory.resolve("tree");
        facts(with("save", file.toString()));
        byte[] saved = Files.readAllBytes(file);
        Random random = new Random(1);
        int accepted = 0;
        for (int round = 0; round < 60; round++) {
            byte[] bytes = Arrays.copyOf(saved, saved.length - random.nextInt(2) * random.nextInt(saved.length - 4));
            bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
            CRC32 crc = new CRC32();
            crc.update(bytes, 0, bytes.length - 4);
            ByteBuffer.wrap(bytes).putInt(bytes.length - 4, (int) crc.getValue());
            try {
                assertFirstMatchesWith(load(bytes));
                accepted++;
            } catch (InputException refusal) {
                assertThat(refusal).hasMessageContaining(directory.toString());
            }
        }
        assertThat(accepted).isBetween(1, 59);
    }

    /** Leaves out the boxes that would hide most of the others. */
    private static List<Box> narrow(List<Box> boxes) {
        return boxes.stream().filter(box -> Long.bitCount(box.column(1)) >= 24).toList();
    }

    private BuildOptions load(byte[] bytes) throws IOException {
        return with("load", Files.write(directory.resolve("changed"), bytes).toString());
    }

    private void assertFirstMatchesWith(BuildOptions options) {
        try (Table table = builder().build(Family.IPV4, boxes, options)) {
            assertFirstMatches(table, boxes, source.keys(boxes, 300));
        }
    }

    private Map<String, Object> facts(BuildOptions options) {
        try (Table table = builder().build(Family.IPV4, boxes, options)) {
            return table.describe();
        }
    }

    private static BuildOptions with(String... namesAndValues) {
        Map<String, String> settings = new HashMap<>(Map.of("multibit-rl.rollouts", "9"));
        for (int at = 0; at < namesAndValues.length; at += 2) {
            settings.put("multibit-rl." + namesAndValues[at], namesAndValues[at + 1]);
        }
        return BuildOptions.DEFAULTS.withSettings(settings);
    }
}
