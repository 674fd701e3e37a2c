package io.bitcuts.dataplane.connections;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.packet.BurstParser;
import io.bitcuts.rules.guard.PacketFields;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.model.Space;
import io.bitcuts.tables.key.KeyBurst;
import java.util.Arrays;

/** A parsed burst, as the tracker takes it. Masks have a bit for each frame. */
public final class KeyedBurst {
    private static final Space[] SPACES = Space.values();

    private final KeyBurst[] keys;
    private final long[] framesOfSpace = new long[SPACES.length];
    private final PacketFields fields;
    private FrameBurst frames = new FrameBurst();
    private long keyed;
    private boolean plain;

    /** {@code fields} knows each packet by the index of its frame. */
    public KeyedBurst(BurstParser parser, PacketFields fields) {
        this.keys = Arrays.stream(SPACES).map(parser::keys).toArray(KeyBurst[]::new);
        this.fields = fields;
    }

    /** Takes what the parser has just made of some frames. {@code allPlain} is what it returned. */
    public void set(FrameBurst parsed, BurstParser parser, boolean allPlain) {
        frames = parsed;
        plain = allPlain;
        long all = parsed.size() == 0 ? 0 : -1L >>> -parsed.size();
        keyed = allPlain ? all : all & ~parser.keylessFrames();
        for (Space space : SPACES) {
            framesOfSpace[space.ordinal()] = !allPlain ? parser.frames(space) : space == Space.IPV4 ? all : 0;
        }
    }

    /** Takes a burst of one frame, whose key is known. */
    void set(FrameBurst one, Space space, Key key) {
        frames = one;
        plain = false;
        keyed = 1;
        Arrays.setAll(framesOfSpace, ordinal -> ordinal == space.ordinal() ? 1 : 0);
        keys(space).size(0);
        keys(space).add(key);
    }

    FrameBurst frames() {
        return frames;
    }

    /** Whether all are untagged IPv4 without options, and none is a fragment. */
    boolean plain() {
        return plain;
    }

    long keyedFrames() {
        return keyed;
    }

    long framesOf(Space space) {
        return framesOfSpace[space.ordinal()];
    }

    KeyBurst keys(Space space) {
        return keys[space.ordinal()];
    }

    PacketFields fields() {
        return fields;
    }
}
