package io.bitcuts.tables.live;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Region;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.tables.key.KeyBurst;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Makes overlays and looks keys up through them, all of it thrown away, so that the JIT has seen that path before a
 * real edit sends the workers down it.
 */
public final class OverlayWarmUp {
    private static final int EDITS_PER_ROUND = 48;
    private static final int MOST_ROUNDS = 12;
    private static final int LOOKUPS_PER_EDIT = 16;

    private final SplittableRandom random = new SplittableRandom(1);
    private final int[] verdicts = new int[KeyBurst.CAPACITY];
    private final Map<Space, KeyBurst> bursts = new EnumMap<>(Space.class);
    private final long deadlineNs;

    private OverlayWarmUp(Duration limit) {
        deadlineNs = System.nanoTime() + limit.toNanos();
    }

    public static void run(LivePolicy start, Duration limit) {
        OverlayWarmUp warmUp = new OverlayWarmUp(limit);
        for (int round = 0; round < MOST_ROUNDS; round++) {
            LivePolicy policy = start;
            for (int edit = 0; edit < EDITS_PER_ROUND && warmUp.hasTime(); edit++) {
                policy = warmUp.edit(policy, edit % 2 == 0);
                warmUp.lookUp(start, policy);
            }
        }
    }

    private boolean hasTime() {
        return System.nanoTime() - deadlineNs < 0;
    }

    /** Deletes a rule, or inserts a copy of one at the top. */
    private LivePolicy edit(LivePolicy policy, boolean delete) {
        RuleList rules = policy.rules();
        Map<Space, List<Entry>> entries = new EnumMap<>(Space.class);
        int slot = 0;
        for (Space space : Space.values()) {
            LiveEntry[] running = rules.entries(space);
            LiveEntry entry = running.length == 0 ? null : running[random.nextInt(running.length)];
            Box box = entry == null ? Box.all(space.family()) : entry.box();
            slot = slot == 0 && entry != null ? entry.slot() : slot;
            entries.put(space, List.of(new Entry(box, 1, Action.PERMIT)));
            aimAt(space, box);
        }
        List<Rule> one = List.of(new Rule(1, "warmUp"));
        try {
            return policy.edited(
                    delete
                            ? rules.delete(rules.number(slot))
                            : rules.insert(1, new RuleSet("", "", one, entries, Action.DENY, new ArrayList<>())));
        } catch (InputException notByOverlay) {
            return policy;
        }
    }

    /** The bursts fill up with keys of the entries edited lately. */
    private void aimAt(Space space, Box box) {
        KeyBurst keys = bursts.computeIfAbsent(space, _ -> new KeyBurst(space.family()));
        if (keys.size() == KeyBurst.CAPACITY) {
            keys.size(0);
        }
        keys.add(Region.of(box).sample(random));
        keys.add(Region.of(random.nextBoolean() ? box : Box.all(space.family())).sample(random));
    }

    private void lookUp(LivePolicy plain, LivePolicy overlaid) {
        for (int count = 0; count < LOOKUPS_PER_EDIT && hasTime(); count++) {
            LivePolicy policy = count % 4 == 0 ? plain : overlaid;
            bursts.forEach((space, keys) -> policy.decide(space, keys, verdicts));
        }
    }
}
