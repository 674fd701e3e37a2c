package io.bitcuts.rules.format;

import org.jspecify.annotations.Nullable;

/**
 * What a user says about a rule file. Null stands for not said.
 *
 * @param format overrides recognition by content
 * @param acl chooses among a router's access lists
 * @param chain chooses a chain of the iptables filter table
 * @param inInterface the interface on which every packet is taken to arrive
 * @param outInterface the interface by which every packet is taken to leave
 * @param assumeState the connection state that every packet is taken to have, as in {@code NEW} or {@code NEW,DNAT}
 */
public record ReadOptions(
        @Nullable Format format,
        @Nullable String acl,
        @Nullable String chain,
        @Nullable String inInterface,
        @Nullable String outInterface,
        @Nullable String assumeState) {

    public static final ReadOptions DEFAULTS = new ReadOptions(null, null, null, null, null, null);

    public ReadOptions withFormat(@Nullable Format newFormat) {
        return new ReadOptions(newFormat, acl, chain, inInterface, outInterface, assumeState);
    }

    public ReadOptions withAcl(@Nullable String name) {
        return new ReadOptions(format, name, chain, inInterface, outInterface, assumeState);
    }

    public ReadOptions withChain(@Nullable String name) {
        return new ReadOptions(format, acl, name, inInterface, outInterface, assumeState);
    }

    public ReadOptions withInterfaces(@Nullable String in, @Nullable String out) {
        return new ReadOptions(format, acl, chain, in, out, assumeState);
    }

    public ReadOptions withState(@Nullable String state) {
        return new ReadOptions(format, acl, chain, inInterface, outInterface, state);
    }

    /** These options, with those not said taken from {@code fallback}. */
    public ReadOptions or(ReadOptions fallback) {
        return new ReadOptions(
                format != null ? format : fallback.format,
                acl != null ? acl : fallback.acl,
                chain != null ? chain : fallback.chain,
                inInterface != null ? inInterface : fallback.inInterface,
                outInterface != null ? outInterface : fallback.outInterface,
                assumeState != null ? assumeState : fallback.assumeState);
    }
}
