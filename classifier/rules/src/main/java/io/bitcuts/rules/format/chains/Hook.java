package io.bitcuts.rules.format.chains;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Where netfilter runs a base chain, in the order in which a packet comes to them. */
public enum Hook {
    INGRESS,
    PREROUTING,
    INPUT,
    FORWARD,
    OUTPUT,
    POSTROUTING,
    EGRESS;

    /** A packet passes exactly one of these, which so names its whole way. */
    static final List<Hook> ROUTES = List.of(INPUT, FORWARD, OUTPUT);

    /** In any letter case. */
    public static @Nullable Hook named(String name) {
        return Arrays.stream(values())
                .filter(hook -> hook.name().equalsIgnoreCase(name))
                .findFirst()
                .orElse(null);
    }

    /** The hooks that are read when this one is chosen. */
    public Set<Hook> way() {
        return switch (this) {
            case INGRESS, PREROUTING, INPUT -> EnumSet.range(INGRESS, this);
            case FORWARD -> EnumSet.of(INGRESS, PREROUTING, FORWARD, POSTROUTING, EGRESS);
            case OUTPUT, POSTROUTING, EGRESS -> EnumSet.range(this, EGRESS);
        };
    }
}
