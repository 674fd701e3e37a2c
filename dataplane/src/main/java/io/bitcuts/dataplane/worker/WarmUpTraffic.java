package io.bitcuts.dataplane.worker;

import io.bitcuts.ports.packet.SampleFrames;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Region;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Frames to warm up on: mostly the kind that the rules are about, so that the JIT lays the code out for those. */
final class WarmUpTraffic {
    private static final int USUAL_FRAMES = 16_384;
    private static final int RARE_FRAMES = 256;

    private WarmUpTraffic() {}

    static List<byte[]> of(RuleSet rules) {
        Random random = new Random(1);
        List<byte[]> rare = new ArrayList<>(SampleFrames.oddities(random));
        List<byte[]> frames = new ArrayList<>();
        for (Space space : Space.values()) {
            boolean usual = !space.isLaterFragment()
                    && (space == Space.IPV4 || !rules.entries(space).isEmpty());
            for (int count = 0; count < (usual ? USUAL_FRAMES : RARE_FRAMES); count++) {
                byte[] frame = SampleFrames.plain(key(rules, space, random));
                (usual ? frames : rare).add(space.isLaterFragment() ? SampleFrames.fragment(frame, 2, false) : frame);
            }
        }
        Collections.shuffle(rare, random);
        frames.addAll(rare);
        return frames;
    }

    /** Inside one of the rules, or now and then anywhere. */
    static Key key(RuleSet rules, Space space, Random random) {
        List<Entry> entries = rules.entries(space);
        Box box = entries.isEmpty() || random.nextInt(8) == 0
                ? Box.all(space.family())
                : entries.get(random.nextInt(entries.size())).box();
        return Region.of(box).sample(random);
    }
}
