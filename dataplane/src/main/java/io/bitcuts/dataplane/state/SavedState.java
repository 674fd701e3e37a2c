package io.bitcuts.dataplane.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleDigest;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Sha256;
import io.bitcuts.tables.live.RuleList;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The running rules of both directions.
 *
 * @param revision rises by one with each change, to either direction or to both
 */
public record SavedState(Directions<SavedRules> directions, long revision) {
    /** The state at a first start. */
    public static SavedState of(Directions<RuleSet> files) {
        return new SavedState(files.map(rules -> new SavedRules(RuleList.of(rules, 1), RuleDigest.of(rules), 0)), 1);
    }

    /** Reads what {@link #toBytes} gave, in this release or an earlier one. */
    public static SavedState fromBytes(String source, byte[] bytes) {
        return StateFile.read(source, bytes);
    }

    public byte[] toBytes() {
        ByteBuffer[] parts = StateFile.snapshot(this);
        ByteBuffer all = ByteBuffer.allocate(
                Stream.of(parts).mapToInt(ByteBuffer::remaining).sum());
        Stream.of(parts).forEach(all::put);
        return all.array();
    }

    public Directions<RuleList> lists() {
        return directions.map(SavedRules::rules);
    }

    public Directions<RuleSet> ruleSets() {
        return lists().map(RuleList::toRuleSet);
    }

    public SavedState edited(Direction direction, RuleList next) {
        return new SavedState(
                directions.with(direction, directions.get(direction).edited(next)), revision + 1);
    }

    /** With the lists that a {@link SetEdit} gave. */
    @SuppressWarnings("ReferenceEquality")
    public SavedState edited(Directions<RuleList> next) {
        Directions<SavedRules> edited = directions;
        for (Direction direction : directions.owners()) {
            if (next.get(direction) != directions.get(direction).rules()) {
                edited = edited.with(direction, directions.get(direction).edited(next.get(direction)));
            }
        }
        return new SavedState(edited, revision + 1);
    }

    /** With rules that a client sent. Rules for the reverse direction end any sharing. */
    public SavedState loaded(Map<Direction, RuleSet> rules) {
        Directions<SavedRules> before = rules.containsKey(Direction.REVERSE) ? directions.unshared() : directions;
        return replaced(before, rules, before.map(SavedRules::fileDigest));
    }

    /** With what the rule files say now. Unless {@code always}, a direction whose file means what it meant stays. */
    public SavedState following(Directions<RuleSet> files, boolean always) {
        Directions<String> digests = files.map(RuleDigest::of);
        Map<Direction, RuleSet> changed = new EnumMap<>(Direction.class);
        for (Direction direction : Direction.values()) {
            if (always
                    || !digests.get(direction).equals(directions.get(direction).fileDigest())) {
                changed.put(direction, files.get(direction));
            }
        }
        if (changed.isEmpty()) {
            return files.shared() ? this : new SavedState(directions.unshared(), revision);
        }
        return replaced(
                files.shared() ? Directions.both(directions.forward()) : directions.unshared(), changed, digests);
    }

    @SuppressWarnings("ReferenceEquality") // Directions that have one list keep one, and so one set of tables.
    private SavedState replaced(
            Directions<SavedRules> before, Map<Direction, RuleSet> rules, Directions<String> fileDigests) {
        boolean alike = lists().identical() && rules.get(Direction.FORWARD) == rules.get(Direction.REVERSE);
        Directions<SavedRules> next = before;
        for (Direction direction : before.owners()) {
            RuleSet loaded = rules.get(direction);
            if (loaded != null) {
                RuleList list = alike && direction == Direction.REVERSE
                        ? next.forward().rules()
                        : before.get(direction).rules().replacedBy(loaded);
                next = next.with(direction, new SavedRules(list, fileDigests.get(direction), 0));
            }
        }
        return new SavedState(next, revision + 1);
    }

    /** The directions whose rules are gone in a later state. */
    @SuppressWarnings("ReferenceEquality")
    public List<Direction> replacedIn(SavedState next) {
        return directions.owners().stream()
                .filter(direction ->
                        directions.get(direction).rules() != next.lists().get(direction))
                .toList();
    }

    public long editsSinceLoad(List<Direction> of) {
        return of.stream()
                .mapToLong(direction -> directions.get(direction).editsSinceLoad())
                .sum();
    }

    /** As {@link RuleDigest}, over both directions. */
    public String digest() {
        Directions<String> digests = ruleSets().map(RuleDigest::of);
        return digests.forward().equals(digests.reverse())
                ? digests.forward()
                : HexFormat.of()
                        .formatHex(Sha256.start().digest((digests.forward() + digests.reverse()).getBytes(UTF_8)));
    }
}
