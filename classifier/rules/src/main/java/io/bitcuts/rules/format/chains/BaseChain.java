package io.bitcuts.rules.format.chains;

import io.bitcuts.rules.model.Action;
import java.util.List;

/**
 * A chain that a hook runs. Its DROP is final, and its ACCEPT hands the packet to the next one.
 *
 * @param priority the lowest runs first
 * @param bridged whether it belongs to a bridge, which runs before IP's chains
 * @param devices the only interfaces whose packets it sees; empty for all
 * @param hasRules false if there is only its policy
 */
public record BaseChain(
        Chain chain,
        Place place,
        Hook hook,
        int priority,
        Action policy,
        boolean bridged,
        List<String> devices,
        boolean hasRules) {
    private static final int TRACKER_PRIORITY = -200;

    boolean precedesTracker() {
        return hook == Hook.INGRESS
                || ((hook == Hook.PREROUTING || hook == Hook.OUTPUT) && priority < TRACKER_PRIORITY);
    }
}
