package io.bitcuts.tables.leaves;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Region;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Headers that depend on the rules alone, whatever table holds them. */
public final class DrawnHeaders {
    private DrawnHeaders() {}

    /**
     * Headers inside uniformly drawn rules. Every rule gets its turn before any gets a second, so a count of at least
     * the number of rules tries them all. Empty if no real frame fits any rule.
     */
    public static List<Key> insideRules(RuleSet rules, RealHeaders real, int count, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<List<Box>> pieces = realPiecesByRule(rules, real, random);
        List<Key> keys = new ArrayList<>();
        while (!pieces.isEmpty() && keys.size() < count) {
            int turn = keys.size() % pieces.size();
            int drawn = random.nextInt(turn, pieces.size());
            List<Box> ofRule = pieces.set(drawn, pieces.get(turn));
            pieces.set(turn, ofRule);
            Key key = real.draw(Region.of(ofRule.get(random.nextInt(ofRule.size()))), random);
            if (key != null) {
                keys.add(key);
            }
        }
        return keys;
    }

    /** TCP and UDP headers from anywhere, in equal shares for the families that have rules. */
    public static List<Key> random(RuleSet rules, RealHeaders real, int count, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Region> regions = spacesWithRules(rules).stream()
                .map(space -> Region.all(space.family()))
                .toList();
        List<Key> keys = new ArrayList<>();
        while (keys.size() < count) {
            Key key = real.draw(regions.get(keys.size() % regions.size()), random);
            if (key != null) {
                keys.add(key);
            }
        }
        return keys;
    }

    /** The spaces of whole packets that have entries, or IPv4 if neither has. */
    static List<Space> spacesWithRules(RuleSet rules) {
        List<Space> spaces = Stream.of(Space.IPV4, Space.IPV6)
                .filter(space -> !rules.entries(space).isEmpty())
                .toList();
        return spaces.isEmpty() ? List.of(Space.IPV4) : spaces;
    }

    private static List<List<Box>> realPiecesByRule(RuleSet rules, RealHeaders real, SplittableRandom random) {
        Map<Integer, List<Box>> byRule = new LinkedHashMap<>();
        for (Space space : spacesWithRules(rules)) {
            for (Entry entry : rules.entries(space)) {
                if (real.draw(Region.of(entry.box()), random) != null) {
                    byRule.computeIfAbsent(entry.rule(), rule -> new ArrayList<>(1))
                            .add(entry.box());
                }
            }
        }
        return new ArrayList<>(byRule.values());
    }
}
