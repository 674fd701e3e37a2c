package io.bitcuts.rules.model;

import io.bitcuts.rules.header.Family;

/** A class of packets with a table of its own. Later fragments lack ports, so rules read differently for them. */
public enum Space {
    IPV4(Family.IPV4, false),
    IPV6(Family.IPV6, false),
    IPV4_LATER_FRAGMENT(Family.IPV4, true),
    IPV6_LATER_FRAGMENT(Family.IPV6, true);

    private final Family family;
    private final boolean laterFragment;

    Space(Family family, boolean laterFragment) {
        this.family = family;
        this.laterFragment = laterFragment;
    }

    /** The space of packets that carry their transport header. */
    public static Space whole(Family family) {
        return family == Family.IPV4 ? IPV4 : IPV6;
    }

    public static Space laterFragments(Family family) {
        return family == Family.IPV4 ? IPV4_LATER_FRAGMENT : IPV6_LATER_FRAGMENT;
    }

    public Family family() {
        return family;
    }

    public boolean isLaterFragment() {
        return laterFragment;
    }
}
