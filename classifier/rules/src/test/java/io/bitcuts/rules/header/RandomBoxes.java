package io.bitcuts.rules.header;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Seeded boxes that crowd around a few addresses and ports, so that they nest, cross and repeat. */
public final class RandomBoxes {
    private final Family family;
    private final Random random;
    private final boolean anyMasks;
    private final List<Key> centres = new ArrayList<>();

    /** With {@code anyMasks}, some masks are no prefixes and some boxes test the detail. */
    public RandomBoxes(Family family, long seed, boolean anyMasks) {
        this.family = family;
        this.random = new Random(seed);
        this.anyMasks = anyMasks;
        for (int count = 1 + random.nextInt(12); count > 0; count--) {
            centres.add(Region.all(family).sample(random));
        }
    }

    public List<Box> boxes(int count) {
        List<Box> boxes = new ArrayList<>();
        while (boxes.size() < count) {
            boolean repeat = !boxes.isEmpty() && random.nextInt(20) == 0;
            boxes.add(repeat ? boxes.get(random.nextInt(boxes.size())) : box());
        }
        return boxes;
    }

    public Box box() {
        Box box = address(address(Box.all(family), family.sourceField()), family.destinationField());
        box = port(port(box, family.sourcePortField(), 4), family.destinationPortField(), 8);
        if (random.nextInt(4) != 0) {
            long mask = anyMasks && random.nextInt(8) == 0 ? random.nextInt(256) : 0xFF;
            box = box.withBits(family.protocolField(), new int[] {1, 6, 6, 17}[random.nextInt(4)], mask);
        }
        if (anyMasks && random.nextInt(6) == 0) {
            box = box.withBits(family.detailField(), random.nextInt(), random.nextInt() & random.nextInt());
        }
        return box;
    }

    private Box address(Box box, int firstField) {
        int bits = family.addressBits();
        int length = switch (random.nextInt(6)) {
            case 0 -> 0;
            case 1, 2 -> bits;
            case 3 -> bits - random.nextInt(9);
            default -> random.nextInt(bits + 1);
        };
        Key centre = centres.get(random.nextInt(centres.size()));
        boolean holes = anyMasks && random.nextInt(10) == 0;
        Box result = box;
        for (int piece = 0; piece < family.addressWords(); piece++) {
            long mask = 0xFFFF_FFFF_0000_0000L >>> Math.clamp(length - 32L * piece, 0, 32);
            long value = centre.field(firstField + piece) ^ (random.nextBoolean() ? random.nextInt(16) : 0);
            result = result.withBits(firstField + piece, value, holes ? mask & random.nextInt() : mask);
        }
        return result;
    }

    private Box port(Box box, int field, int tenthsSet) {
        if (random.nextInt(10) >= tenthsSet) {
            return box;
        }
        int low = (int) (centres.get(random.nextInt(centres.size())).field(field) ^ random.nextInt(8));
        return switch (random.nextInt(5)) {
            case 0 -> box.withRange(field, low, 0xFFFF);
            case 1 -> box.withRange(field, low, Math.min(0xFFFF, low + random.nextInt(1 << random.nextInt(16))));
            default -> box.withRange(field, low, low);
        };
    }

    /** Keys inside the boxes, on their bounds, one step outside them, and anywhere. */
    public List<Key> keys(List<Box> boxes, int count) {
        List<Key> keys = new ArrayList<>();
        while (keys.size() < count) {
            boolean anywhere = boxes.isEmpty() || random.nextInt(10) == 0;
            Box box = anywhere ? Box.all(family) : boxes.get(random.nextInt(boxes.size()));
            Key key = Region.of(box).sample(random);
            for (int edges = random.nextInt(3); edges > 0; edges--) {
                int field = random.nextInt(family.fields());
                int outside = random.nextInt(2);
                key = key.withField(field, random.nextBoolean() ? box.low(field) - outside : box.high(field) + outside);
            }
            keys.add(key);
        }
        return keys;
    }

    /** The first match, worked out field by field and without the packed tests that tables use. */
    public static int firstMatch(List<Box> boxes, Key key) {
        for (int position = 0; position < boxes.size(); position++) {
            if (holds(boxes.get(position), key)) {
                return position;
            }
        }
        return -1;
    }

    private static boolean holds(Box box, Key key) {
        for (int field = 0; field < key.family().fields(); field++) {
            long value = key.field(field);
            if (value < box.low(field)
                    || value > box.high(field)
                    || ((value ^ box.low(field)) & box.fixedBits(field)) != 0) {
                return false;
            }
        }
        return true;
    }
}
