package io.bitcuts.dataplane.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.text.Limits;
import io.bitcuts.tables.live.Edit;
import io.bitcuts.tables.live.RuleList;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whatever a load or an edit accepts must come back from the saved state. */
class StateLimitsTest {
    private static final Edit INSERT = Edit.insert(1, "deny ip host 192.0.2.1 any");
    private static final Entry ENTRY = new Entry(Box.all(Family.IPV4), 1, Action.DENY);

    @TempDir
    Path folder;

    @Test
    void theMostRulesComeBackAndNoneCanBeAdded() {
        RuleList full = INSERT.applyTo(rules(RuleList.MAX_RULES - 1, 1));
        try (StateDirectory state = new StateDirectory(folder)) {
            state.save(new SavedState(Directions.both(new SavedRules(full, "digest", 1)), 2));
            RuleList read = state.read().orElseThrow().lists().forward();
            assertThat(read.size()).isEqualTo(RuleList.MAX_RULES);
            assertThatThrownBy(() -> INSERT.applyTo(read)).hasMessageContaining("at most 2097151 rules");
        }
    }

    /** Release 1.0.0 saved such listings, and then could not read them. These lines are the quickest to read. */
    @Test
    void aListingMayHaveMoreLinesThanARuleFile() {
        String listing = "bitcuts-rules 1\n" + "default deny\n".repeat(Limits.MAX_RULES) + "deny tcp any any\n";
        InputStream saved = new ByteArrayInputStream(listing.getBytes(StandardCharsets.UTF_8));
        assertThat(RuleFiles.read("saved", saved, ReadOptions.DEFAULTS).rules()).hasSize(1);
    }

    @Test
    void anInsertAddsNoEntryThatAListingCouldNotHold() {
        RuleList full = INSERT.applyTo(rules(1, Limits.MAX_ENTRIES - 1));
        assertThatThrownBy(() -> INSERT.applyTo(full)).hasMessageContaining("limit of 8000000 entries");
    }

    private static RuleList rules(int rules, int entries) {
        return RuleList.of(
                new RuleSet(
                        "large",
                        "acl",
                        Collections.nCopies(rules, new Rule(1, "j", true)),
                        Map.of(Space.IPV4, Collections.nCopies(entries, ENTRY)),
                        Action.DENY,
                        List.of()),
                1);
    }
}
