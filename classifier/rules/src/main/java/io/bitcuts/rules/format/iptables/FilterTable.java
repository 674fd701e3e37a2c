package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Tokens;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The chains of one IP version, and the signs of which version that is. */
final class FilterTable {
    private static final Set<String> ADDRESS_OPTIONS =
            Set.of("-s", "--source", "--src", "-d", "--destination", "--dst", "--src-range", "--dst-range");

    final int line;
    final Map<String, Chain> chains = new LinkedHashMap<>();
    private final @Nullable Family signed;
    private @Nullable Family byAddress;
    private @Nullable Family byIcmp;

    /** {@code signed} is the version of the program that says it wrote the table. */
    FilterTable(int line, @Nullable Family signed) {
        this.line = line;
        this.signed = signed;
        Chain.BUILT_IN.forEach(name -> chains.put(name, new Chain(name)));
    }

    /** Letter case counts only between user chains, where it can tell two apart. */
    @Nullable
    Chain find(String name) {
        Chain exact = chains.get(name);
        String upper = name.toUpperCase(Locale.ROOT);
        return exact != null || !Chain.BUILT_IN.contains(upper) ? exact : chains.get(upper);
    }

    Chain get(String name) {
        Chain chain = find(name);
        if (chain == null) {
            throw new InputException("chain " + Tokens.quote(name) + " has not been declared");
        }
        return chain;
    }

    void declare(String name) {
        if (chains.putIfAbsent(name, new Chain(name)) != null && !Chain.BUILT_IN.contains(name)) {
            throw new InputException("chain " + Tokens.quote(name) + " is declared twice");
        }
    }

    void noteFamily(List<String> words) {
        for (int at = 1; at < words.size() && signed == null && byAddress == null; at++) {
            String word = Tokens.lower(words.get(at));
            String before = Tokens.lower(words.get(at - 1));
            if (ADDRESS_OPTIONS.contains(before) && Address.resembles(word)) {
                byAddress = word.indexOf(':') >= 0 ? Family.IPV6 : Family.IPV4;
            } else if (word.equals("icmpv6") || word.equals("ipv6-icmp") || word.startsWith("icmp6")) {
                byIcmp = Family.IPV6;
            } else if (byIcmp == null && word.equals("icmp")) {
                byIcmp = Family.IPV4;
            }
        }
    }

    @Nullable
    Family family() {
        return signed != null ? signed : byAddress != null ? byAddress : byIcmp;
    }
}
