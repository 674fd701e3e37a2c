package io.bitcuts.tables.leaves;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Region;
import io.bitcuts.tables.table.Leaf;
import io.bitcuts.tables.table.Probe;
import io.bitcuts.tables.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Finds headers for the leaves of one table. A header in a leaf's region may still miss it, because a lookup may skip
 * a tree once an earlier one has decided, so every header is confirmed by a probe. The work for one path is bounded.
 */
final class LeafSearch {
    private static final int BOXES_PER_PATH = 8;
    private static final int DRAWS_PER_PATH = 16;
    /** After this many paths a leaf settles for a header outside its boxes, and gets one draw a path if it has none. */
    private static final int THOROUGH_PATHS = 8;

    private final Table table;
    private final List<Box> boxes;
    private final RealHeaders real;
    private final int perLeaf;
    private final SplittableRandom random;
    private final Map<Long, Finding> byId = new HashMap<>();
    private final List<Finding> inOrder = new ArrayList<>();

    /** What is known of one leaf. */
    private static final class Finding {
        List<LeafHeader> headers = List.of();
        boolean settled;
        int paths;
    }

    LeafSearch(Table table, List<Box> boxes, RealHeaders real, int perLeaf, long seed) {
        this.table = table;
        this.boxes = boxes;
        this.real = real;
        this.perLeaf = perLeaf;
        this.random = new SplittableRandom(seed);
    }

    BadCase run() {
        table.forEachLeaf(this::visit);
        List<LeafHeader> headers = new ArrayList<>();
        inOrder.forEach(finding -> headers.addAll(finding.headers));
        long unreachable =
                inOrder.stream().filter(finding -> finding.headers.isEmpty()).count();
        return new BadCase(headers, inOrder.size(), unreachable);
    }

    private void visit(Leaf path) {
        Finding finding = byId.get(path.id());
        if (finding == null) {
            finding = new Finding();
            byId.put(path.id(), finding);
            inOrder.add(finding);
        }
        if (finding.settled) {
            return;
        }
        boolean thorough = finding.paths < THOROUGH_PATHS;
        LeafHeader inside = insideABox(path, anyBox(path), thorough ? BOXES_PER_PATH : 1);
        LeafHeader header = inside;
        if (header == null && finding.headers.isEmpty()) {
            header = anywhere(path, thorough ? DRAWS_PER_PATH : 1);
        }
        if (header != null) {
            finding.headers = perLeaf == 1 ? List.of(header) : withCompanions(header, path);
        }
        finding.paths++;
        finding.settled = inside != null || (!finding.headers.isEmpty() && (!thorough || path.boxes().length == 0));
    }

    private int anyBox(Leaf path) {
        return random.nextInt(Math.max(1, path.boxes().length));
    }

    private List<LeafHeader> withCompanions(LeafHeader first, Leaf path) {
        List<LeafHeader> headers = new ArrayList<>(List.of(first));
        int start = anyBox(path);
        int turns = path.boxes().length + 1;
        for (int draw = 1; draw < perLeaf; draw++) {
            // The last turn is for the rest of the region, where the default action may decide.
            int turn = (start + draw) % turns;
            LeafHeader header = turn < path.boxes().length ? insideABox(path, turn, 1) : null;
            header = header == null ? anywhere(path, 1) : header;
            if (header != null) {
                headers.add(header);
            }
        }
        return headers.stream().distinct().toList();
    }

    private @Nullable LeafHeader insideABox(Leaf path, int start, int tries) {
        int[] positions = path.boxes();
        for (int step = 0; step < Math.min(tries, positions.length); step++) {
            Box box = boxes.get(positions[(start + step) % positions.length]);
            Region both = path.region().intersection(Region.of(box));
            LeafHeader header = both == null ? null : confirm(real.draw(both, random), path);
            if (header != null) {
                return header;
            }
        }
        return null;
    }

    private @Nullable LeafHeader anywhere(Leaf path, int draws) {
        for (int draw = 0; draw < draws; draw++) {
            // Earlier trees may decide all TCP and UDP here and leave the rarer protocols.
            Key key = draw % 4 == 3 ? real.drawAnyProtocol(path.region(), random) : real.draw(path.region(), random);
            LeafHeader header = confirm(key, path);
            if (header != null || key == null) {
                return header;
            }
        }
        return null;
    }

    private @Nullable LeafHeader confirm(@Nullable Key key, Leaf path) {
        if (key == null) {
            return null;
        }
        Probe probe = table.probe(key);
        for (long reached : probe.leaves()) {
            if (reached == path.id()) {
                return new LeafHeader(key, path.tree(), path.id(), probe.accesses());
            }
        }
        return null;
    }
}
