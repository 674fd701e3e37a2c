package io.bitcuts.rules.format;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What a user says about a rule file. Null stands for not said.
 *
 * @param format overrides recognition by content
 * @param acl chooses among a router's access lists
 * @param chain chooses a hook, such as INPUT, or a chain of a Linux firewall
 * @param inInterface the interface on which every packet is taken to arrive
 * @param outInterface the interface by which every packet is taken to leave
 * @param assumeState the connection state that every packet is taken to have, as in {@code NEW} or {@code NEW,DNAT}
 * @param ipsets the output of {@code ipset save}, which is opened only for rules that are read from a file
 */
public record ReadOptions(
        @Nullable Format format,
        @Nullable String acl,
        @Nullable String chain,
        @Nullable String inInterface,
        @Nullable String outInterface,
        @Nullable String assumeState,
        @Nullable Path ipsets) {

    public static final ReadOptions DEFAULTS = new ReadOptions(null, null, null, null, null, null, null);

    public ReadOptions withFormat(@Nullable Format newFormat) {
        return new ReadOptions(newFormat, acl, chain, inInterface, outInterface, assumeState, ipsets);
    }

    public ReadOptions withAcl(@Nullable String name) {
        return new ReadOptions(format, name, chain, inInterface, outInterface, assumeState, ipsets);
    }

    public ReadOptions withChain(@Nullable String name) {
        return new ReadOptions(format, acl, name, inInterface, outInterface, assumeState, ipsets);
    }

    public ReadOptions withInterfaces(@Nullable String in, @Nullable String out) {
        return new ReadOptions(format, acl, chain, in, out, assumeState, ipsets);
    }

    public ReadOptions withState(@Nullable String state) {
        return new ReadOptions(format, acl, chain, inInterface, outInterface, state, ipsets);
    }

    /** These options, with those not said taken from {@code fallback}. */
    public ReadOptions or(ReadOptions fallback) {
        return new ReadOptions(
                format != null ? format : fallback.format,
                acl != null ? acl : fallback.acl,
                chain != null ? chain : fallback.chain,
                inInterface != null ? inInterface : fallback.inInterface,
                outInterface != null ? outInterface : fallback.outInterface,
                assumeState != null ? assumeState : fallback.assumeState,
                ipsets != null ? ipsets : fallback.ipsets);
    }
}
