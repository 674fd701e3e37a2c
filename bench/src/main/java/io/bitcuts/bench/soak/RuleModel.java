package io.bitcuts.bench.soak;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The first match of each key, by linear scan. It shares no code with the dataplane's way of editing. */
final class RuleModel {
    private final List<Key> keys;
    private final boolean passesByDefault;
    private final List<List<Entry>> loaded = new ArrayList<>();
    private final int[] loadedMatches;
    private List<List<Entry>> rules;

    /** The index of each key's rule, or the number of rules. */
    private int[] matches;

    RuleModel(RuleSet set, List<Key> keys) {
        this.keys = keys;
        this.passesByDefault = set.defaultAction().passes();
        set.rules().forEach(rule -> loaded.add(new ArrayList<>()));
        int latest = 1;
        for (Entry entry : set.entries(Space.IPV4)) {
            if (entry.rule() < latest) {
                throw new InputException(set.name() + ": the soak needs rules that are tested in their own order");
            }
            latest = entry.rule();
            loaded.get(latest - 1).add(entry);
        }
        rules = new ArrayList<>(loaded);
        loadedMatches = keys.stream().mapToInt(key -> scan(key, 0)).toArray();
        matches = loadedMatches.clone();
    }

    int size() {
        return rules.size();
    }

    /** The position of the rule that decides a key, or one past the last. */
    int positionOfMatch(int key) {
        return matches[key] + 1;
    }

    void insert(int position, RuleSet single) {
        int index = position - 1;
        rules.add(index, single.entries(Space.IPV4));
        for (int key = 0; key < matches.length; key++) {
            if (matches[key] >= index) {
                matches[key] = entryFor(keys.get(key), index) >= 0 ? index : matches[key] + 1;
            }
        }
    }

    void delete(int position) {
        int index = position - 1;
        rules.remove(index);
        for (int key = 0; key < matches.length; key++) {
            if (matches[key] >= index) {
                matches[key] = matches[key] == index ? scan(keys.get(key), index) : matches[key] - 1;
            }
        }
    }

    void reload() {
        rules = new ArrayList<>(loaded);
        matches = Arrays.copyOf(loadedMatches, loadedMatches.length);
    }

    boolean passes(int key) {
        int match = matches[key];
        return match == rules.size()
                ? passesByDefault
                : rules.get(match).get(entryFor(keys.get(key), match)).action().passes();
    }

    boolean[] passes() {
        boolean[] passes = new boolean[matches.length];
        for (int key = 0; key < passes.length; key++) {
            passes[key] = passes(key);
        }
        return passes;
    }

    private int scan(Key key, int from) {
        int index = from;
        while (index < rules.size() && entryFor(key, index) < 0) {
            index++;
        }
        return index;
    }

    private int entryFor(Key key, int rule) {
        List<Entry> entries = rules.get(rule);
        for (int index = 0; index < entries.size(); index++) {
            Box box = entries.get(index).box();
            if (box.matches(key)) {
                return index;
            }
        }
        return -1;
    }
}
