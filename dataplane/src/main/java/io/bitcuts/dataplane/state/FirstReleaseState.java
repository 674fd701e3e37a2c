package io.bitcuts.dataplane.state;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Tells whether a rule file is still the one that release 1.0.0 last loaded. That release kept only a digest of what
 * the file meant to it, and this one may read the same lines otherwise.
 */
public final class FirstReleaseState {
    /** In memory, stands before a file's digest that 1.0.0 took. */
    static final String MARK = "1.0.0:";

    /** A file changed so shortly before the rules were saved may have been read before that change. */
    private static final Duration MARGIN = Duration.ofSeconds(1);

    private final String digest;
    private final RuleSet snapshot;
    private final long editsInSnapshot;
    private final Instant written;

    /** Takes the rules from before the journal's edits, which are the nearest to the file's. */
    FirstReleaseState(String markedDigest, SavedRules beforeJournal, Instant written) {
        this.digest = markedDigest.substring(MARK.length());
        this.snapshot = beforeJournal.rules().toRuleSet();
        this.editsInSnapshot = beforeJournal.editsSinceLoad();
        this.written = written;
    }

    /** Whether these rules do just what the file's did for 1.0.0. */
    public boolean meansTheSame(RuleSet rules) {
        return FirstReleaseDigest.matches(digest, rules);
    }

    /** Whether the file is unchanged, although today's reading of it means something else. */
    public boolean isUnchanged(Path file, RuleSet read) {
        return hasTheSameLines(read) || (isOlder(file) && !lacksSavedLines(file, read));
    }

    /** Gives each of the file's rules the entries that were saved for its text, and so reads it as 1.0.0 did. */
    private boolean hasTheSameLines(RuleSet read) {
        int[] numbers = numbersIn(read);
        BitSet saved = new BitSet();
        Arrays.stream(numbers).forEach(saved::set);
        return Arrays.stream(Family.values()).allMatch(family -> hasTheSamePolicy(read, Space.whole(family)))
                && FirstReleaseDigest.matches(
                        digest, read.rules().size(), read.defaultAction(), space -> merge(space, read, numbers, saved));
    }

    /** For each saved rule, its number in the file, or 0 if it is not there. */
    private int[] numbersIn(RuleSet read) {
        Map<String, Deque<Integer>> byText = new HashMap<>();
        for (int number = 1; number <= read.rules().size(); number++) {
            byText.computeIfAbsent(read.rule(number).text(), _ -> new ArrayDeque<>(1))
                    .add(number);
        }
        int[] numbers = new int[snapshot.rules().size() + 1];
        // From the end, because live inserts mostly stand in front of the rules that they repeat.
        for (int number = numbers.length - 1; number > 0; number--) {
            Deque<Integer> same = byText.get(snapshot.rule(number).text());
            numbers[number] = same == null || same.isEmpty() ? 0 : same.removeLast();
        }
        return numbers;
    }

    /** The saved entries under the file's numbers, and today's entries for the rules that were deleted live. */
    private List<Entry> merge(Space space, RuleSet read, int[] numbers, BitSet saved) {
        Deque<Entry> deleted = read.entries(space).stream()
                .filter(entry -> !saved.get(entry.rule()))
                .collect(Collectors.toCollection(ArrayDeque::new));
        List<Entry> merged = new ArrayList<>();
        for (Entry entry : snapshot.entries(space)) {
            int number = numbers[entry.rule()];
            if (number != 0 || entry.rule() == Verdict.NO_RULE) {
                while (!deleted.isEmpty() && (number == 0 || deleted.getFirst().rule() < number)) {
                    merged.add(deleted.removeFirst());
                }
                merged.add(new Entry(entry.box(), number, entry.action()));
            }
        }
        merged.addAll(deleted);
        return merged;
    }

    /** A chain's policy is no rule, so no text shows that it has changed. */
    private boolean hasTheSamePolicy(RuleSet read, Space space) {
        return snapshot.entries(space).isEmpty() || policy(snapshot, space).equals(policy(read, space));
    }

    private static Action policy(RuleSet rules, Space space) {
        return rules.entries(space).stream()
                .filter(entry -> entry.rule() == Verdict.NO_RULE && entry.box().equals(Box.all(space.family())))
                .filter(FirstReleaseDigest::isPlain)
                .map(Entry::action)
                .reduce((_, later) -> later)
                .orElse(rules.defaultAction());
    }

    /** No write, rename or swap of a link leaves an inode's change time alone. */
    private boolean isOlder(Path file) {
        try {
            FileTime content = (FileTime) Files.getAttribute(file, "unix:ctime");
            FileTime name = (FileTime) Files.getAttribute(file, "unix:ctime", LinkOption.NOFOLLOW_LINKS);
            return Stream.of(content, name)
                    .allMatch(time -> time.toInstant().plus(MARGIN).isBefore(written));
        } catch (IOException gone) {
            return false;
        }
    }

    /** Whether more saved rules are missing from it than were inserted live. A client's load may be any rules. */
    private boolean lacksSavedLines(Path file, RuleSet read) {
        boolean fromTheFile = meansTheSame(snapshot) || snapshot.name().endsWith(String.valueOf(file.getFileName()));
        return fromTheFile
                && Arrays.stream(numbersIn(read))
                                .skip(1)
                                .filter(number -> number == 0)
                                .count()
                        > editsInSnapshot;
    }
}
