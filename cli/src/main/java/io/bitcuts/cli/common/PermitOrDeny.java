package io.bitcuts.cli.common;

import io.bitcuts.rules.model.Action;
import java.util.Locale;

/** The value of a flag that takes one of the two verdicts. */
public enum PermitOrDeny {
    PERMIT,
    DENY;

    public Action action() {
        return this == PERMIT ? Action.PERMIT : Action.DENY;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
