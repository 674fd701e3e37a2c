package io.bitcuts.dataplane.rules;

import io.bitcuts.dataplane.state.FirstReleaseState;
import io.bitcuts.dataplane.state.SavedRules;
import io.bitcuts.dataplane.state.SavedState;
import io.bitcuts.dataplane.state.StateDirectory;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.files.DirectionReader;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleDigest;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.tables.live.RuleList;
import io.bitcuts.text.Log;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Chooses between the rule file and the saved state at a start: the state, unless the file has changed since. */
final class FirstRules {
    private FirstRules() {}

    static SavedState choose(RuleSettings settings, @Nullable StateDirectory state, Log log) {
        Path file = settings.file();
        SavedState saved = state == null ? null : state.read().orElse(null);
        if (saved == null) {
            if (file == null) {
                throw new InputException("no rules; name a file with --rules");
            }
            return SavedState.of(read(file, settings, log));
        }
        Directions<RuleSet> files = null;
        try {
            files = file == null ? null : read(file, settings, log);
        } catch (InputException bad) {
            log.warn(bad.getMessage() + "\nstarting with the saved rules instead");
        }
        return choose(saved, String.valueOf(settings.stateDirectory()), files, settings, state, log);
    }

    /** Here a bad file is an error, since the running dataplane can simply carry on. */
    static SavedState inherit(SavedState running, RuleSettings settings, @Nullable StateDirectory state, Log log) {
        Directions<RuleSet> files = settings.file() == null ? null : read(settings.file(), settings, log);
        return choose(running, "the running dataplane", files, settings, state, log);
    }

    private static SavedState choose(
            SavedState found,
            String source,
            @Nullable Directions<RuleSet> files,
            RuleSettings settings,
            @Nullable StateDirectory state,
            Log log) {
        Path file = settings.file();
        SavedState saved = state == null || file == null || files == null
                ? found
                : withTodaysDigest(found, state, file, files.forward(), log);
        SavedState next = files == null ? saved : saved.following(files, false);
        for (Direction direction : saved.replacedIn(next)) {
            SavedRules replaced = saved.directions().get(direction);
            if (!RuleDigest.of(replaced.rules().toRuleSet()).equals(replaced.fileDigest())) {
                log.warn(next.lists().get(direction).name()
                        + " has changed since it was last loaded, so it replaces the saved rules and their live changes"
                        + (state == null ? "" : "; those are kept in " + state.setAside(saved, direction)));
            }
        }
        if (next.revision() == saved.revision()) {
            log.note("resuming at revision " + saved.revision() + " from " + source);
        }
        return withDefaultAction(next, settings);
    }

    /** A digest that release 1.0.0 took equals none of today's, and that alone must not set its live changes aside. */
    private static SavedState withTodaysDigest(
            SavedState saved, StateDirectory state, Path file, RuleSet read, Log log) {
        SavedRules before = saved.directions().forward();
        FirstReleaseState old = state.ofFirstRelease(before).orElse(null);
        if (old == null) {
            return saved;
        }
        RuleSet lastLoaded = read;
        if (!old.meansTheSame(read)) {
            RuleSet running = before.rules().toRuleSet();
            if (old.meansTheSame(running)) {
                lastLoaded = running;
            } else if (old.isUnchanged(file, read)) {
                log.warn(file + " is now read differently than when release 1.0.0 loaded it; the saved rules and their"
                        + " live changes stay in force until SIGHUP or a change to the file loads it again");
            } else {
                return saved;
            }
        }
        String digest = RuleDigest.of(lastLoaded);
        return new SavedState(
                saved.directions()
                        .map(rules -> rules.fileDigest().equals(before.fileDigest())
                                ? new SavedRules(rules.rules(), digest, rules.editsSinceLoad())
                                : rules),
                saved.revision());
    }

    private static SavedState withDefaultAction(SavedState state, RuleSettings settings) {
        Action action = settings.defaultAction();
        Directions<SavedRules> directions = state.directions();
        long revision = state.revision();
        for (Direction direction : directions.owners()) {
            SavedRules saved = directions.get(direction);
            RuleList rules = saved.rules();
            boolean fromFile =
                    direction == Direction.FORWARD || settings.directions().reverseAction() == null;
            if (action != null && fromFile && !rules.defaultAction().equals(action)) {
                RuleList overridden = rules.replacedBy(rules.toRuleSet().withDefaultAction(action));
                directions = directions.with(
                        direction, new SavedRules(overridden, saved.fileDigest(), saved.editsSinceLoad()));
                revision = state.revision() + 1;
            }
        }
        return new SavedState(directions, revision);
    }

    static Directions<RuleSet> read(Path file, RuleSettings settings, Log log) {
        Directions<RuleSet> rules = settings.reader().read(file);
        DirectionReader.warnings(rules.distinct()).forEach(log::warn);
        return rules;
    }
}
