package io.bitcuts.rules.format;

import io.bitcuts.rules.InputException;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Every format of rule files, under the name that {@code --format} takes. */
public enum Format {
    CLASSBENCH("classbench"),
    L3FWD_ACL("l3fwd-acl", "l3fwd"),
    ACL("acl", "cisco", "ios", "nxos", "nx-os", "arista", "eos"),
    IPTABLES("iptables", "iptables-save"),
    IP6TABLES("ip6tables", "ip6tables-save"),
    NFTABLES("nftables", "nft"),
    IPSET("ipset"),
    PREFIX_LIST("prefix-list", "prefixes");

    private final String label;
    private final String aliases;

    Format(String label, String... aliases) {
        this.label = label;
        this.aliases = String.join(" ", aliases);
    }

    public static Format named(String name) {
        return Arrays.stream(values())
                .filter(format -> Arrays.stream((format.label + " " + format.aliases).split(" "))
                        .anyMatch(name::equalsIgnoreCase))
                .findFirst()
                .orElseThrow(() -> new InputException("unknown format '" + name + "'; choose from " + names()));
    }

    public boolean hasChains() {
        return this == IPTABLES || this == IP6TABLES || this == NFTABLES;
    }

    /** Whether {@code --acl} chooses among a file's lists. */
    public boolean hasNamedLists() {
        return this == ACL || this == IPSET;
    }

    public static String names() {
        return Arrays.stream(values()).map(Format::toString).collect(Collectors.joining(", "));
    }

    @Override
    public String toString() {
        return label;
    }
}
