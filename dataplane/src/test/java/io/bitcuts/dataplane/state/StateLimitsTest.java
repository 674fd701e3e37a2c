package io.bitcuts.dataplane.state;

import static org.assertj.core.api.Assertions.assertThat;
import io.bitcuts.tables.live.RuleList;
import io.bitcuts.rules.model.Entry;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.Test;
import java.util.Collections;
import io.bitcuts.rules.text.Limits;
import io.bitcuts.tables.live.Edit;
import io.bitcuts.rules.model.Space;
import java.util.Map;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Action;
import java.nio.file.Path;
import io.bitcuts.rules.model.Directions;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import java.util.List;
/** Whatever a load or an edit accepts must come back from the saved state. */
class StateLimitsTest {
    private static final Edit INSERT = Edit.insert(1, "deny ip host 192.0.2.1 any");
    private static final Entry ENTRY = new Entry(Box.all(Family.IPV4), 1, Action.DENY);

    @TempDir
    Path folder;

    /** Their listing has more lines than a rule file may, which release 1.0.0 wrote and then could not read. */
    @Test
    void theMostRulesComeBackAndNoneCanBeAdded() {
        RuleList full = INSERT.applyTo(rules(RuleList.MAX_RULES - 1, Limits.MAX_RULES - RuleList.MAX_RULES));
        try (StateDirectory state = new StateDirectory(folder)) {
            state.save(new SavedState(Directions.both(new SavedRules(full, FirstReleaseState.MARK + "digest", 1)), 2));
            RuleList read = state.read().orElseThrow().lists().forward();
            assertThat(read.size()).isEqualTo(RuleList.MAX_RULES);
            assertThat(read.entries(Space.IPV4).length).isEqualTo(full.entries(Space.IPV4).length);
            assertThatThrownBy(() -> INSERT.applyTo(read)).hasMessageContaining("at most 2097151 rules");
        }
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
