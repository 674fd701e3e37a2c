package io.bitcuts.algorithms.groups;

import io.bitcuts.algorithms.bitforest.BitNode;
import io.bitcuts.algorithms.bitforest.FlatForest;
import io.bitcuts.algorithms.bitforest.Ternary;
import io.bitcuts.algorithms.common.AlgorithmSettings;
import io.bitcuts.algorithms.common.BuildLimits;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Region;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.Table;
import io.bitcuts.tables.table.TableBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Draws groups of order-independent rules greedily and builds a tree for each. The poster leaves the other rules to a
 * TCAM; here they get one more tree, with larger leaves. A probe counts nodes and rules, as for every tree. The
 * figures of each group also count the bucket of the leaf, as the poster does.
 */
public final class GroupsBuilder implements TableBuilder {
    private static final int POSTER_LEAF_RULES = 2;
    private static final int REST_LEAF_RULES = 8;
    private static final int LEAF_ACCESSES = 1;
    private static final int DEFAULT_GROUPS = 16;
    private static final int POSTER_GROUPS = 2;
    /** After the poster's two groups, so few rules cost less in one tree than in more groups. */
    private static final int FEW_RULES = 64;

    private static final int MAX_GROUPS = 64;
    private static final double DEFAULT_THRESHOLD = 0.9;
    private static final double DEFAULT_SPFAC = 8;

    @Override
    public Table build(Family family, List<Box> boxes, BuildOptions options) {
        AlgorithmSettings settings = new AlgorithmSettings("bitcuts-groups", options, "groups", "threshold");
        int maxGroups = settings.integer("groups", DEFAULT_GROUPS, 1, MAX_GROUPS);
        double threshold = settings.number("threshold", DEFAULT_THRESHOLD, 0.01, 1);
        double spfac = options.spfac().orElse(DEFAULT_SPFAC);
        int leafRules = options.binth().orElse(POSTER_LEAF_RULES);
        BuildLimits limits = new BuildLimits("bitcuts-groups", options);
        FlatForest flatForest = new FlatForest(family, boxes, limits);
        Ternary ternary = new Ternary(family, boxes);
        PosterTree.Parameters parameters = new PosterTree.Parameters(leafRules, threshold, spfac);

        List<Group> groups = new ArrayList<>();
        RuleGroups grouping = new RuleGroups(family, boxes, ternary, limits);
        while (groups.size() < maxGroups && grouping.left() > (groups.size() < POSTER_GROUPS ? 0 : FEW_RULES)) {
            int[] members = grouping.next();
            BitNode tree = new PosterTree(family, boxes, ternary, parameters, limits).build(members);
            int bytesBefore = flatForest.treeBytes();
            int worst = flatForest.add(tree) + LEAF_ACCESSES;
            groups.add(new Group(
                    (double) members.length / boxes.size(),
                    averageAccesses(tree, members, boxes),
                    worst,
                    flatForest.treeBytes() - bytesBefore));
        }
        int[] rest = grouping.rest();
        if (rest.length > 0 || groups.isEmpty()) {
            PosterTree.Parameters wider =
                    new PosterTree.Parameters(Math.max(leafRules, REST_LEAF_RULES), threshold, spfac);
            flatForest.add(new PosterTree(family, boxes, ternary, wider, limits).build(rest));
        }
        return flatForest.finish(facts(groups, rest.length));
    }

    /** One row of the poster's Table 1. */
    private record Group(double coverage, double averageAccesses, int worstAccesses, int bytes) {}

    /** The accesses within one group's tree, over one header drawn from each of its rules. */
    private static double averageAccesses(BitNode tree, int[] members, List<Box> boxes) {
        Random random = new Random(0);
        long accesses = 0;
        for (int rule : members) {
            Key key = Region.of(boxes.get(rule)).sample(random);
            BitNode node = tree;
            for (; node instanceof BitNode.Cut inner; accesses++) {
                node = inner.children()[inner.cut().bucket(key)];
            }
            accesses += LEAF_ACCESSES + Arrays.binarySearch(((BitNode.Rules) node).positions(), rule) + 1;
        }
        return (double) accesses / members.length;
    }

    private static Map<String, Object> facts(List<Group> groups, int ungrouped) {
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("groupCoverage", groups.stream().map(Group::coverage).toList());
        facts.put(
                "groupAverageAccesses",
                groups.stream().map(Group::averageAccesses).toList());
        facts.put(
                "groupWorstAccesses", groups.stream().map(Group::worstAccesses).toList());
        facts.put("groupBytes", groups.stream().map(Group::bytes).toList());
        facts.put("ungroupedRules", ungrouped);
        return facts;
    }
}
