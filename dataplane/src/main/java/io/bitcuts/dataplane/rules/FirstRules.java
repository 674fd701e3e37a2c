package io.bitcuts.dataplane.rules;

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
        if (state == null || saved == null) {
            if (file == null) {
                throw new InputException("no rules; name a file with --rules");
            }
            return SavedState.of(read(file, settings, log));
        }
        SavedState next = saved;
        try {
            next = file == null ? saved : saved.following(read(file, settings, log), false);
        } catch (InputException bad) {
            log.warn(bad.getMessage() + "\nstarting with the saved rules instead");
        }
        for (Direction direction : saved.replacedIn(next)) {
            SavedRules replaced = saved.directions().get(direction);
            if (!RuleDigest.of(replaced.rules().toRuleSet()).equals(replaced.fileDigest())) {
                log.warn(next.lists().get(direction).name()
                        + " has changed since it was last loaded, so it replaces the saved rules and their live"
                        + " changes; those are kept in " + state.setAside(saved, direction));
            }
        }
        if (next.revision() == saved.revision()) {
            log.note("resuming at revision " + saved.revision() + " from " + settings.stateDirectory());
        }
        return withDefaultAction(next, settings);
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
