package io.bitcuts.classifier;

import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.live.Edit;
import io.bitcuts.tables.live.EditableRules;
import io.bitcuts.tables.live.RuleList;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.table.BuildOptions;
import java.util.ArrayList;
import java.util.List;

/** Rules that any thread may look up, edit or close at any time: the inside of a {@link Classifier}. */
final class SharedRules implements AutoCloseable {
    private final LookupGate gate = new LookupGate();
    private final EditableRules rules;

    /** It changes only while the gate is shut. */
    private volatile boolean closed;

    SharedRules(RuleSet first, Algorithm algorithm, BuildOptions options) {
        rules = EditableRules.open(RuleList.of(first, 1), algorithm, options, gate::alone);
    }

    EditableRules.Revision current() {
        if (closed) {
            throw new IllegalStateException("the classifier is closed");
        }
        return rules.current();
    }

    /** Writes the verdicts of two bursts, with rule numbers in them, all under one revision. */
    void decide(KeyBurst ipv4, int[] ipv4Verdicts, KeyBurst ipv6, int[] ipv6Verdicts) {
        int token = gate.enter();
        try {
            EditableRules.Revision now = current();
            decide(now, ipv4, ipv4Verdicts);
            decide(now, ipv6, ipv6Verdicts);
        } finally {
            gate.leave(token);
        }
    }

    private static void decide(EditableRules.Revision revision, KeyBurst keys, int[] verdicts) {
        if (keys.size() == 0) {
            return;
        }
        revision.policy().decide(Space.whole(keys.family()), keys, verdicts);
        if (revision.rules().slotsAreNumbers()) {
            return;
        }
        for (int index = 0; index < keys.size(); index++) {
            int number = revision.rules().number(Verdict.rule(verdicts[index]));
            verdicts[index] = number << Action.CODE_BITS | Verdict.actionCode(verdicts[index]);
        }
    }

    /** Gives the parser's warnings about an inserted rule. */
    synchronized List<String> apply(Edit edit) {
        List<String> warnings = new ArrayList<>();
        rules.edit(edit.applyTo(current().rules(), warnings::add));
        return List.copyOf(warnings);
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            gate.alone(() -> closed = true);
            rules.close();
        }
    }
}
