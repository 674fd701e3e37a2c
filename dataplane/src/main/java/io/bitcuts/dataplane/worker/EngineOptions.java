package io.bitcuts.dataplane.worker;

import io.bitcuts.rules.model.Action;

/**
 * How workers behave.
 *
 * @param forward whether permitted frames are sent on; otherwise they are dropped and counted
 * @param arp what ARP gets
 * @param linkControl what STP, LACP, LLDP and their kin get
 * @param nonIp what other frames that are not IP get
 * @param idleBackoff whether a worker without traffic sleeps, for up to a millisecond at a time
 * @param countRules whether packets and bytes are counted for each rule
 */
public record EngineOptions(
        boolean forward, Action arp, Action linkControl, Action nonIp, boolean idleBackoff, boolean countRules) {
    public static final EngineOptions DEFAULTS =
            new EngineOptions(true, Action.PERMIT, Action.DENY, Action.DENY, false, true);

    public EngineOptions withForward(boolean on) {
        return new EngineOptions(on, arp, linkControl, nonIp, idleBackoff, countRules);
    }

    public EngineOptions withCountRules(boolean on) {
        return new EngineOptions(forward, arp, linkControl, nonIp, idleBackoff, on);
    }
}
