package io.bitcuts.dataplane.control;

import io.bitcuts.classifier.BadInputException;
import io.bitcuts.classifier.internal.format.RuleFiles;
import io.bitcuts.classifier.internal.live.RuleDigest;
import io.bitcuts.classifier.internal.live.RuleList;
import io.bitcuts.classifier.internal.rule.RuleSet;
import io.bitcuts.dataplane.control.state.SavedRules;
import io.bitcuts.dataplane.control.state.StateDirectory;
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
                throw new BadInputException("no rules; name a file with --rules");
            }
            return fromFile(read(file, settings, log), 1);
        }
        SavedRules fromFile;
        try {
            fromFile = file == null
                    ? saved
                    : fromFile(read(file, settings, log), saved.rules().revision() + 1);
        } catch (BadInputException bad) {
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
