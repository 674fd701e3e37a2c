package io.bitcuts.algorithms.tree;

import io.bitcuts.algorithms.common.BitCut;
import io.bitcuts.algorithms.common.IntsKey;
import io.bitcuts.algorithms.common.TableBuffer;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.FieldSet;
import io.bitcuts.rules.header.Transport;
import java.util.Arrays;
import java.util.List;

/**
 * The rules of a node, clipped to its region. They keep the columns of a {@link Box}, with every bit that a cut above
 * has spent cleared. That keeps the order of port values, so a clipped range is still a range, and two regions that
 * see the same of their rules give equal columns.
 */
public final class NodeRules {
    /** Pruning compares pairs, so in a larger node it waits for the children. */
    private static final int MAX_PRUNED_RULES = 1024;

    private final Family family;
    private final int width;
    private final int[] positions;
    private final long[] columns;
    private final long spentPortBits;

    private NodeRules(Family family, int[] positions, long[] columns, long spentPortBits) {
        this.family = family;
        this.width = 2 * family.words();
        this.positions = positions;
        this.columns = columns;
        this.spentPortBits = spentPortBits;
    }

    /** The boxes at some ascending positions, in the whole header space. */
    public static NodeRules of(Family family, List<Box> boxes, int[] positions) {
        int width = 2 * family.words();
        long[] columns = new long[positions.length * width];
        Arrays.setAll(columns, at -> boxes.get(positions[at / width]).column(at % width));
        return new NodeRules(family, positions, columns, 0);
    }

    public Family family() {
        return family;
    }

    public int size() {
        return positions.length;
    }

    int[] positions() {
        return positions;
    }

    public int[][] split(BitCut cut) {
        return cut.split(columns, spentPortBits);
    }

    public int[] sizes(BitCut cut) {
        return cut.sizes(columns, spentPortBits);
    }

    /** The least value of a rule's field, with spent bits cleared. */
    public long low(int rule, int field) {
        return family.extract(field, columns[rule * width + 2 * family.fieldWord(field)]);
    }

    /** The greatest value of a rule's field. Its spent bits are the same in every rule. */
    public long high(int rule, int field) {
        long second = family.extract(field, columns[rule * width + 2 * family.fieldWord(field) + 1]);
        return family.isPort(field) ? second : low(rule, field) | ~second & family.fieldMax(field);
    }

    /** The unspent bits of a key word that are the same in every key of a rule. */
    public long fixedBits(int rule, int word) {
        long second = columns[rule * width + 2 * word + 1];
        if (word < family.transportWord()) {
            return second;
        }
        long differing = (value(rule, word) ^ second) & Transport.PORT_BITS;
        for (int shift = 1; shift < Short.SIZE; shift *= 2) {
            long withinPort = 0xFFFFL >>> shift;
            differing |= differing >>> shift & (withinPort << Transport.SOURCE_PORT_SHIFT | withinPort);
        }
        return second & Transport.MASKED_BITS | Transport.PORT_BITS & ~differing & ~spentPortBits;
    }

    /** A key word that a rule matches, which gives the values of its {@link #fixedBits}. */
    public long value(int rule, int word) {
        return columns[rule * width + 2 * word];
    }

    /** The bits of a field that are worth cutting: some rule depends on each, and not all rules agree on it. */
    public long liveBits(int field) {
        int word = family.fieldWord(field);
        long unspent = family.fieldMax(field) & ~family.extract(field, spentBits(word));
        long used = 0;
        long disputed = 0;
        for (int rule = 0; rule < size(); rule++) {
            long low = low(rule, field);
            long high = high(rule, field);
            used |= low | ~high;
            disputed |= low ^ high | low ^ low(0, field);
        }
        used &= unspent;
        if (family.isPort(field) && disputed != 0) {
            // Which side of a bound a port lies on depends on all bits down to the bound's last.
            return unspent & -Long.lowestOneBit(used) & (2 * Long.highestOneBit(disputed) - 1);
        }
        return used & disputed;
    }

    private long spentBits(int word) {
        return word == family.transportWord() ? spentPortBits : 0;
    }

    /** Some of these rules, by ascending index, clipped to a bucket that each of them reaches. */
    NodeRules within(BitCut cut, int bucket, int[] rules) {
        int last = width - 2;
        long transportMask = cut.mask(family.transportWord());
        long transportValue = cut.value(bucket, family.transportWord());
        int[] chosen = new int[rules.length];
        long[] clipped = new long[rules.length * width];
        for (int index = 0; index < rules.length; index++) {
            int from = rules[index] * width;
            int to = index * width;
            chosen[index] = positions[rules[index]];
            for (int column = 0; column < last; column++) {
                clipped[to + column] = columns[from + column] & ~cut.mask(column / 2);
            }
            long low = columns[from + last];
            long high = columns[from + last + 1];
            for (int field = family.sourcePortField(); field <= family.destinationPortField(); field++) {
                if (family.extract(field, transportMask) != 0) {
                    long mask = family.extract(field, transportMask | spentPortBits);
                    long value = family.extract(field, transportValue);
                    low = family.replace(field, low, FieldSet.leastFrom(family.extract(field, low), value, mask));
                    high = family.replace(field, high, FieldSet.greatestUpTo(family.extract(field, high), value, mask));
                }
            }
            clipped[to + last] = low & ~transportMask;
            clipped[to + last + 1] = high & ~transportMask;
        }
        return new NodeRules(family, chosen, clipped, spentPortBits | transportMask & Transport.PORT_BITS);
    }

    /** These rules without those that an earlier one covers here. */
    NodeRules pruned() {
        int[] kept = new int[size()];
        int count = 0;
        for (int rule = 0; rule < size(); rule++) {
            int earlier = size() > MAX_PRUNED_RULES ? count : 0;
            while (earlier < count && !covers(kept[earlier] * width, rule * width)) {
                earlier++;
            }
            if (earlier == count) {
                kept[count++] = rule;
                if (coversRegion(rule * width)) {
                    break;
                }
            }
        }
        return count == size() ? this : within(BitCut.none(family), 0, Arrays.copyOf(kept, count));
    }

    private boolean coversRegion(int at) {
        int last = at + width - 2;
        long conditions =
                columns[last] | columns[last + 1] ^ (Transport.PORT_BITS & ~spentPortBits | Transport.GUARD_BITS);
        for (int mask = at + 1; mask < last; mask += 2) {
            conditions |= columns[mask];
        }
        return conditions == 0;
    }

    /** A rule covers another exactly when it matches the other's least and greatest key. */
    private boolean covers(int outer, int inner) {
        int last = width - 2;
        for (int at = 0; at < last; at += 2) {
            long value = columns[outer + at];
            long mask = columns[outer + at + 1];
            long least = columns[inner + at];
            long greatest = least | ~columns[inner + at + 1];
            if ((Box.addressMiss(least, value, mask) | Box.addressMiss(greatest, value, mask)) != 0) {
                return false;
            }
        }
        long low = columns[outer + last];
        long high = columns[outer + last + 1];
        long least = columns[inner + last];
        long second = columns[inner + last + 1];
        long greatest = second & Transport.PORT_BITS | (least | ~second) & Transport.MASKED_BITS;
        return (Box.transportMiss(least, low, high) | Box.transportMiss(greatest, low, high)) == 0;
    }

    /**
     * Equal for two nodes only if they hold the same rules, clipped alike. A clipped mask is the rule's own within the
     * union of all clipped masks, so that union stands for them all. Ports are listed where they are bounded.
     */
    IntsKey identity() {
        int[] identity = new int[width + 2 + 3 * size()];
        int length = width + 2;
        long[] unions = new long[family.words()];
        long allPorts = Transport.PORT_BITS & ~spentPortBits;
        for (int rule = 0; rule < size(); rule++) {
            int at = rule * width;
            for (int word = 0; word < unions.length; word++) {
                unions[word] |= columns[at + 2 * word + 1];
            }
            long low = columns[at + width - 2] & Transport.PORT_BITS;
            long high = columns[at + width - 1] & Transport.PORT_BITS;
            if (low == 0 && high == allPorts) {
                identity[length++] = positions[rule];
            } else {
                identity[length++] = ~positions[rule];
                identity[length++] = (int) Long.compress(low, Transport.PORT_BITS);
                identity[length++] = (int) Long.compress(high, Transport.PORT_BITS);
            }
        }
        for (int word = 0; word < unions.length; word++) {
            TableBuffer.putLong(identity, 2 * word, unions[word]);
        }
        TableBuffer.putLong(identity, width, spentPortBits);
        return new IntsKey(Arrays.copyOf(identity, length));
    }
}
