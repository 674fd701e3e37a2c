package io.bitcuts.rules.format;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.model.Space;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How packets move through chains, which the entries do not show and {@code check} needs. Empty for flat formats. */
public final class ChainFlow {
    /** Headers that come to a rule which decides nothing, unless one of the space's first entries has taken them. */
    public record Passage(Space space, int entriesBefore, Box box, int rule) {}

    private final List<Passage> passages = new ArrayList<>();
    private final Map<Integer, List<Integer>> exitsBefore = new HashMap<>();

    public void passed(Space space, int entriesBefore, List<Box> boxes, int rule) {
        boxes.forEach(box -> passages.add(new Passage(space, entriesBefore, box, rule)));
    }

    /** Notes a rule in force, with the earlier RETURN and goto rules of its chain that take some of its packets. */
    public void inForce(int rule, List<Integer> exits) {
        exitsBefore.put(rule, exits);
    }

    public List<Passage> passages() {
        return passages;
    }

    /** For each rule in force, what {@link #inForce} was told. */
    public Map<Integer, List<Integer>> exitsBefore() {
        return exitsBefore;
    }
}
