package io.bitcuts.tables.policy;

import io.bitcuts.rules.guard.AssumedFields;
import io.bitcuts.rules.guard.PacketFields;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.key.KeyBurst;

/** Decides packets under one version of the rules. Any number of threads may ask at once. */
public interface Policy {
    /** Writes each key's {@link Verdict}. The keys are of the space's family. Allocates nothing. */
    void decide(Space space, KeyBurst keys, int[] verdicts);

    /** One key's {@link Verdict}, off the packet path. */
    default int decide(Space space, Key key) {
        return decide(space, key, AssumedFields.DEFAULTS);
    }

    default int decide(Space space, Key key, PacketFields fields) {
        KeyBurst keys = KeyBurst.holding(key);
        keys.fields(fields);
        int[] verdicts = new int[1];
        decide(space, keys, verdicts);
        return verdicts[0];
    }
}
