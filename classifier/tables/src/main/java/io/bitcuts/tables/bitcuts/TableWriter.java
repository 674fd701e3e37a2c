package io.bitcuts.tables.bitcuts;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Lays nodes and leaves out as {@link Layout} says, children first. Equal leaves are stored once. */
final class TableWriter {
    private final Family family;
    private final int words;
    private final Box[] boxes;
    private final int[] results;
    private final WorkLimit limit;
    private final Map<IntBuffer, Integer> leaves = new HashMap<>();
    private ByteBuffer bytes;
    private int sizeBytes = Layout.HEAD_BYTES;

    /** Both arrays are indexed by a rule's position. */
    TableWriter(Family family, Box[] boxes, int[] results, WorkLimit limit) {
        this.family = family;
        this.words = family.words();
        this.boxes = boxes;
        this.results = results;
        this.limit = limit;
        this.bytes = ByteBuffer.allocate(1024).order(ByteOrder.nativeOrder());
    }

    /** The size of a table that is one leaf, which no table of those rules can undercut. */
    static long leastBytes(Family family, int rules) {
        int rest = rules % Layout.BLOCK_RULES;
        return Layout.HEAD_BYTES
                + (long) (rules / Layout.BLOCK_RULES) * Layout.blockBytes(family.words(), Layout.BLOCK_RULES)
                + (rest == 0 ? 0 : Layout.blockBytes(family.words(), rest))
                + Layout.TAIL_BYTES;
    }

    int leaf(int[] positions) {
        if (positions.length == 0) {
            return Layout.EMPTY;
        }
        return leaves.computeIfAbsent(IntBuffer.wrap(positions), absent -> {
            int next = Layout.MISS;
            for (int from = (positions.length - 1) & -Layout.BLOCK_RULES; from >= 0; from -= Layout.BLOCK_RULES) {
                next = block(positions, from, Math.min(Layout.BLOCK_RULES, positions.length - from), next);
            }
            return next;
        });
    }

    private int block(int[] positions, int from, int rules, int onMiss) {
        int block = reserve(Layout.blockBytes(words, rules));
        int resultsAt = block + Layout.resultsOffset(words, rules);
        for (int lane = 0; lane < rules; lane++) {
            int position = positions[from + lane];
            for (int column = 0; column < 2 * words; column++) {
                bytes.putLong(block + (column * rules + lane) * Long.BYTES, boxes[position].column(column));
            }
            bytes.putInt(resultsAt + lane * Integer.BYTES, results[position]);
        }
        bytes.putInt(resultsAt + rules * Integer.BYTES, onMiss);
        return Layout.blockReference(block, rules);
    }

    int node(long[] masks, int[] children) {
        int node = reserve(Layout.nodeBytes(words, Integer.numberOfTrailingZeros(children.length)));
        for (int word = 0; word < words; word++) {
            bytes.putLong(node + word * Long.BYTES, masks[word]);
        }
        for (int index = 0; index < children.length; index++) {
            bytes.putInt(node + Layout.childrenOffset(words) + index * Integer.BYTES, children[index]);
        }
        return node;
    }

    TableReader finish(int[] roots) {
        reserve(0);
        return new TableReader(family, bytes.limit(sizeBytes + Layout.TAIL_BYTES), roots);
    }

    private int reserve(int lengthBytes) {
        long neededBytes = (long) sizeBytes + lengthBytes + Layout.TAIL_BYTES;
        limit.requireRoomFor(neededBytes);
        if (neededBytes > bytes.capacity()) {
            int capacity = (int) Math.min(2 * neededBytes, limit.limitBytes());
            bytes = ByteBuffer.wrap(Arrays.copyOf(bytes.array(), capacity)).order(ByteOrder.nativeOrder());
        }
        sizeBytes += lengthBytes;
        return sizeBytes - lengthBytes;
    }
}
