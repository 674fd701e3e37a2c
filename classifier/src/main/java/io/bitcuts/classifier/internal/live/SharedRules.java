package io.bitcuts.classifier.internal.live;

import io.bitcuts.classifier.internal.algorithm.Algorithm;
import io.bitcuts.classifier.internal.key.KeyBurst;
import io.bitcuts.classifier.internal.policy.Policy;
import io.bitcuts.classifier.internal.rule.Action;
import io.bitcuts.classifier.internal.rule.RuleSet;
import io.bitcuts.classifier.internal.rule.Space;
import io.bitcuts.classifier.internal.rule.Verdict;
import io.bitcuts.classifier.internal.table.BuildOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Rules that any thread may look up, edit or close at any time: the inside of the library's classifier. */
public final class SharedRules implements AutoCloseable {
    private final LookupGate gate = new LookupGate();
    private final Algorithm algorithm;
    private final BuildOptions options;

    /** Null for an algorithm whose tables take edits in place. */
    private final @Nullable LiveRules overlaid;

    /** Null once closed. It changes only while the gate is shut. */
    private volatile @Nullable View view;

    private record View(Policy policy, RuleList rules, long bytes) {}

    public SharedRules(RuleSet rules, Algorithm algorithm, BuildOptions options) {
        this.algorithm = algorithm;
        this.options = options;
        RuleList list = RuleList.of(rules, 1);
        if (algorithm == Algorithm.PRECUTS || algorithm == Algorithm.TSS) {
            overlaid = null;
            show(new InPlacePolicy(list, algorithm, options));
        } else {
            overlaid = new LiveRules(list, algorithm, options, foldFailed -> {});
            show(overlaid.policy());
            overlaid.publishTo(policy -> gate.alone(() -> show(policy)));
        }
    }

    private void show(LivePolicy policy) {
        view = new View(policy, policy.rules(), policy.bytes());
    }

    private void show(InPlacePolicy policy) {
        view = new View(policy, policy.rules(), policy.bytes());
    }

    private View open() {
        View now = view;
        if (now == null) {
            throw new IllegalStateException("the classifier is closed");
        }
        return now;
    }

    /** Writes the verdicts of two bursts, with rule numbers in them, all under one revision. */
    public void decide(KeyBurst ipv4, int[] ipv4Verdicts, KeyBurst ipv6, int[] ipv6Verdicts) {
        int token = gate.enter();
        try {
            View now = open();
            decide(now, ipv4, ipv4Verdicts);
            decide(now, ipv6, ipv6Verdicts);
        } finally {
            gate.leave(token);
        }
    }

    private static void decide(View view, KeyBurst keys, int[] verdicts) {
        if (keys.size() == 0) {
            return;
        }
        view.policy().decide(Space.whole(keys.family()), keys, verdicts);
        for (int index = 0; index < keys.size(); index++) {
            int number = view.rules().number(Verdict.rule(verdicts[index]));
            verdicts[index] = number << Action.CODE_BITS | Verdict.actionCode(verdicts[index]);
        }
    }

    /** Gives the parser's warnings about an inserted rule. */
    public synchronized List<String> apply(Edit edit) {
        View now = open();
        List<String> warnings = new ArrayList<>();
        RuleList next = edit.applyTo(now.rules(), warnings::add);
        if (now.policy() instanceof InPlacePolicy inPlace) {
            applyInPlace(inPlace, next);
        } else {
            Objects.requireNonNull(overlaid).edit(next, () -> {});
        }
        return List.copyOf(warnings);
    }

    private void applyInPlace(InPlacePolicy policy, RuleList next) {
        gate.alone(() -> {
            policy.edit(next);
            show(policy);
        });
        if (policy.rules().revision() != next.revision()) {
            InPlacePolicy rebuilt = new InPlacePolicy(next, algorithm, options);
            gate.alone(() -> show(rebuilt));
            policy.close();
        }
    }

    public RuleList rules() {
        return open().rules();
    }

    public long bytes() {
        return open().bytes();
    }

    @Override
    public synchronized void close() {
        View last = view;
        if (last == null) {
            return;
        }
        if (overlaid != null) {
            // A fold that ends now must not bring the view back.
            overlaid.publishTo(policy -> gate.alone(() -> view = null));
        }
        gate.alone(() -> view = null);
        if (last.policy() instanceof InPlacePolicy inPlace) {
            inPlace.close();
        } else {
            Objects.requireNonNull(overlaid).close();
        }
    }
}
