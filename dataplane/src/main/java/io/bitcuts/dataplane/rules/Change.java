package io.bitcuts.dataplane.rules;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The API's answer to a change that it accepted.
 *
 * @param revision of the rules that run now
 * @param ruleCount after the change
 * @param rule the text of the rule that was inserted or deleted
 * @param discardedEdits the inserts and deletes since the last load that this load has overwritten
 * @param saved whether the change survives a restart
 * @param dryRun whether it was only tried
 * @param directions those whose rules it changes, where each has its own
 */
public record Change(
        long revision,
        int ruleCount,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String rule,
        long discardedEdits,
        boolean saved,
        boolean dryRun,
        List<String> warnings,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<String> directions) {}
