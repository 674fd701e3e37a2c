package io.bitcuts.rules.format.chains;

import java.util.List;

/** A list of rules. They are read only when a packet can come to them, so nothing else in a file can refuse it. */
public abstract class Chain {
    public final String name;

    protected Chain(String name) {
        this.name = name;
    }

    /** Notes in each rule what cannot be honoured, and reports only what is not a rule at all. */
    protected abstract List<ChainRule> read(Facts facts);

    /** A chain that no statement declares. */
    public static Chain of(List<ChainRule> rules) {
        return new Chain("") {
            @Override
            protected List<ChainRule> read(Facts facts) {
                return rules;
            }
        };
    }
}
