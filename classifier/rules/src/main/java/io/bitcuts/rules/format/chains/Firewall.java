package io.bitcuts.rules.format.chains;

import io.bitcuts.rules.header.Family;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a Linux reader has found in a file, from which one packet's way becomes a rule set. */
public interface Firewall {
    /** The IP versions that the file speaks of. Packets of another get the default action. */
    List<Family> families();

    /** Without those of NAT. Where priorities are equal, the first runs first. */
    List<BaseChain> baseChains(Family family);

    /** The chain that {@code --chain} names, if that is not a hook. */
    @Nullable
    Chain chain(Family family, String name);

    Translations translations();

    /** Warns of what is doubtful about a hook once it has been chosen. */
    void chosen(Hook hook);
}
