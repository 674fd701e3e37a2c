package io.bitcuts.dataplane.rules;

import io.bitcuts.dataplane.state.SavedRules;
import io.bitcuts.dataplane.state.StateDirectory;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.model.RuleDigest;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.tables.live.RuleList;
import io.bitcuts.text.Log;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Chooses between the rule file and the saved state at a start: the state, unless the file has changed since. */
final class FirstRules {
    private FirstRules() {}

    static SavedRules choose(RuleSettings settings, @Nullable StateDirectory state, Log log) {
        Path file = settings.file();
        SavedRules saved = state == null ? null : state.read().orElse(null);
        if (state == null || saved == null) {
            if (file == null) {
                throw new InputException("no rules; name a file with --rules");
            }
            return fromFile(read(file, settings, log), 1);
        }
        SavedRules fromFile;
        try {
            fromFile = file == null
                    ? saved
                    : fromFile(read(file, settings, log), saved.rules().revision() + 1);
        } catch (InputException bad) {
            log.warn(bad.getMessage() + "\nstarting with the saved rules instead");
            return resumed(saved, settings, log);
        }
        if (fromFile.fileDigest().equals(saved.fileDigest())) {
            return resumed(saved, settings, log);
        }
        if (!RuleDigest.of(saved.rules().toRuleSet()).equals(saved.fileDigest())) {
            log.warn(file + " has changed since it was last loaded, so it replaces the saved rules and their live"
                    + " changes; those are kept in " + state.setAside(saved));
        }
        return fromFile;
    }

    private static SavedRules resumed(SavedRules saved, RuleSettings settings, Log log) {
        RuleList rules = saved.rules();
        log.note("resuming at revision " + rules.revision() + " from " + settings.stateDirectory());
        if (settings.defaultAction() == null || rules.defaultAction().equals(settings.defaultAction())) {
            return saved;
        }
        RuleList overridden = rules.replacedBy(settings.withDefaultAction(rules.toRuleSet()));
        return new SavedRules(overridden, saved.fileDigest(), saved.editsSinceLoad());
    }

    static RuleSet read(Path file, RuleSettings settings, Log log) {
        RuleSet rules = settings.withDefaultAction(RuleFiles.read(file, settings.read()));
        rules.warnings().forEach(log::warn);
        return rules;
    }

    private static SavedRules fromFile(RuleSet rules, long revision) {
        return new SavedRules(RuleList.of(rules, revision), RuleDigest.of(rules), 0);
    }
}
