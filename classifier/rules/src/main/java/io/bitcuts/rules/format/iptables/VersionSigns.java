package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Tokens;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What shows a table's IP version. Either program takes {@code -p icmp} and {@code -p icmpv6}, so those only hint. */
final class VersionSigns {
    private static final Set<String> ADDRESS_OPTIONS =
            Set.of("-s", "--source", "--src", "-d", "--destination", "--dst", "--src-range", "--dst-range", "--mask");
    private static final Set<String> OF_IPV4 =
            Set.of("--icmp-type", "-f", "--fragment", "--ttl-eq", "--ttl-lt", "--ttl-gt");
    private static final Set<String> OF_IPV6 = Set.of("--icmpv6-type", "--hl-eq", "--hl-lt", "--hl-gt", "--rt-type");

    private final @Nullable Family signed;
    private @Nullable Family shown;
    private @Nullable Family hinted;
    private boolean marksIpv4;
    private boolean marksIpv6;

    /** {@code signed} is the version of the program that says it wrote the table. */
    VersionSigns(@Nullable Family signed) {
        this.signed = signed;
    }

    /** Takes the words of a rule, of which those before {@code from} are its command and chain. */
    void note(List<String> words, int from) {
        if (signed != null) {
            return;
        }
        // A rule that names its version shows nothing of the others.
        boolean ipv4 = words.contains("-4") || words.contains("--ipv4");
        boolean ipv6 = words.contains("-6") || words.contains("--ipv6");
        marksIpv4 |= ipv4;
        marksIpv6 |= ipv6;
        for (int at = from; at < words.size() && shown == null && !ipv4 && !ipv6; at++) {
            String word = Tokens.lower(words.get(at));
            String before = Tokens.lower(words.get(words.get(at - 1).equals("!") ? at - 2 : at - 1));
            if (ADDRESS_OPTIONS.contains(before) && Address.resembles(word)) {
                shown = word.indexOf(':') >= 0 ? Family.IPV6 : Family.IPV4;
            } else if (OF_IPV4.contains(word) || (before.equals("--reject-with") && word.startsWith("icmp-"))) {
                shown = Family.IPV4;
            } else if (OF_IPV6.contains(word) || (before.equals("--reject-with") && word.startsWith("icmp6-"))) {
                shown = Family.IPV6;
            } else if (word.equals("icmpv6") || word.equals("ipv6-icmp")) {
                hinted = hinted == null ? Family.IPV6 : hinted;
            } else if (word.equals("icmp")) {
                hinted = Family.IPV4;
            }
        }
    }

    @Nullable
    Family certain() {
        return signed != null
                ? signed
                : shown != null ? shown : marksIpv4 ? Family.IPV4 : marksIpv6 ? Family.IPV6 : null;
    }

    @Nullable
    Family hinted() {
        return hinted;
    }
}
