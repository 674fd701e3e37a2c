package io.bitcuts.rules.files;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.ChainFlow;
import io.bitcuts.rules.format.Format;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.syntax.Tokens;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the rules of both directions. A file is opened once, and then read with each direction's list or chain and
 * interfaces.
 *
 * @param defaultAction overrides that of the files
 * @param flows told how packets move through each direction's chains
 */
public record DirectionReader(
        ReadOptions options,
        DirectionOptions directions,
        @Nullable Action defaultAction,
        @Nullable Directions<ChainFlow> flows) {

    private static final int MAX_NAMED = 8;

    public DirectionReader {
        if (!directions.interfaces().isEmpty() && (options.inInterface() != null || options.outInterface() != null)) {
            throw new InputException("--interfaces takes the place of --in-interface and --out-interface");
        }
        if (directions.reverseFile() != null && directions.reverse() != null && directions.reverseName() == null) {
            throw new InputException("--reverse " + directions.reverse() + " leaves no use for --reverse-rules");
        }
    }

    public Directions<RuleSet> read(Path file) {
        try (StoredRuleFile stored = StoredRuleFile.open(file)) {
            Path reverseFile = directions.reverseFile();
            if (reverseFile == null) {
                return read(stored);
            }
            try (StoredRuleFile second = StoredRuleFile.open(reverseFile)) {
                return Directions.of(read(stored, Direction.FORWARD), read(second, Direction.REVERSE));
            }
        }
    }

    /** Reads both directions from one file. Equal readings are one object. */
    public Directions<RuleSet> read(StoredRuleFile file) {
        RuleSet forward = read(file, Direction.FORWARD);
        Action always = directions.reverseAction();
        if (directions.shared()) {
            return Directions.both(forward);
        }
        if (always != null) {
            return Directions.of(
                    forward,
                    new RuleSet("--reverse " + always, Format.ACL.toString(), List.of(), Map.of(), always, List.of()));
        }
        if (file.isListing()) {
            throw new InputException(
                    file.name()
                            + ": a listing holds the rules of one direction, and no lists, chains or interfaces; name the other direction's file with --reverse-rules");
        }
        RuleSet reverse = read(file, Direction.REVERSE);
        return Directions.of(forward, reverse.equals(forward) ? forward : reverse);
    }

    /** Reads one direction's rules. All pairs of ports use one table, so the rules must not tell them apart. */
    public RuleSet read(StoredRuleFile file, Direction direction) {
        RuleSet rules = read(file, direction, 0, flows == null ? null : flows.get(direction));
        List<String> names = directions.interfaces();
        for (int first = 2; first + direction.ordinal() < names.size(); first += 2) {
            if (!read(file, direction, first, null).entries().equals(rules.entries())) {
                throw new InputException(file.name() + ": treats " + names.get(first + direction.ordinal())
                        + " otherwise than " + names.get(direction.ordinal())
                        + ", but a dataplane has one rule set for each direction; run one for each pair of ports");
            }
        }
        return warnOfUnknownInterfaces(file, defaultAction == null ? rules : rules.withDefaultAction(defaultAction));
    }

    /** A mistaken name silently switches off the rules for the right one. A file may well name only one port, though. */
    private RuleSet warnOfUnknownInterfaces(StoredRuleFile file, RuleSet rules) {
        List<String> given = directions.interfaces();
        if (given.isEmpty() || file.isListing() || !file.format(options).hasChains()) {
            return rules;
        }
        // In front of a host, the inner port is no interface of that host's.
        boolean ofHost = Stream.of("INPUT", "OUTPUT").anyMatch(hook -> hook.equalsIgnoreCase(options.chain()));
        List<String> unknown = given.stream()
                .limit(ofHost ? 1 : 2)
                .filter(name -> !file.mentions(name))
                .toList();
        List<String> others = unknown.isEmpty()
                ? List.of()
                : file.interfaceNames().stream()
                        .filter(name -> !given.contains(name))
                        .limit(MAX_NAMED)
                        .toList();
        if (others.isEmpty()) {
            return rules;
        }
        String warning = file.name() + ": --interfaces has " + String.join(" and ", unknown)
                + ", which the file never names; it does name " + String.join(", ", others);
        return new RuleSet(
                rules.name(),
                rules.format(),
                rules.rules(),
                rules.entries(),
                rules.defaultAction(),
                Stream.concat(rules.warnings().stream(), Stream.of(warning)).toList(),
                rules.sets());
    }

    private RuleSet read(StoredRuleFile file, Direction direction, int firstPort, @Nullable ChainFlow flow) {
        List<String> names = directions.interfaces();
        ReadOptions forward = names.isEmpty()
                ? options
                : options.withInterfaces(names.get(firstPort), names.get(Math.min(firstPort + 1, names.size() - 1)));
        if (direction == Direction.FORWARD) {
            return file.read(forward, flow);
        }
        try {
            return file.read(reversed(forward, file), flow);
        } catch (InputException bad) {
            throw new InputException(
                    bad.getMessage() + "\n(in the rules of the reverse direction, whose list or chain --reverse names)",
                    bad);
        }
    }

    private ReadOptions reversed(ReadOptions forward, StoredRuleFile file) {
        ReadOptions swapped = forward.withInterfaces(forward.outInterface(), forward.inInterface());
        String name = directions.reverseName();
        if (name == null && directions.oneFile()) {
            return swapped;
        }
        ReadOptions unnamed = swapped.withAcl(null).withChain(null);
        if (name == null || file.isListing()) {
            return unnamed;
        }
        Format format = file.format(forward);
        if (format.hasChains()) {
            return unnamed.withChain(name);
        }
        if (!format.hasNamedLists()) {
            throw new InputException(file.name() + ": the format " + format + " has no lists or chains, so there is no "
                    + Tokens.quote(name) + "; --reverse also takes same, permit and deny");
        }
        return unnamed.withAcl(name);
    }

    /** What the user should be told, each thing once. */
    public static List<String> warnings(Collection<RuleSet> rules) {
        return rules.stream().flatMap(set -> set.warnings().stream()).distinct().toList();
    }
}
