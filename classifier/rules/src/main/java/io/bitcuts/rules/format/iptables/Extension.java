package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.chains.Literals;
import io.bitcuts.rules.syntax.Tokens;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One match or target of a rule, with the options that were given to it. */
final class Extension {
    /** {@code name} is the first of the option's names in the table. */
    record Option(String name, boolean negated, List<String> values) {
        String value() {
            return values.getFirst();
        }
    }

    record Form(String name, int values) {}

    /** The name of the options that belong to no extension. */
    static final String CORE = "";

    /** Each row is an extension's names, and its options. An option has its names, and its count of values if not 1. */
    private static final Map<String, Map<String, Form>> FORMS = table("""
            : source=src=s destination=dst=d protocol=p in-interface=i out-interface=o fragment=f/0 ipv4=4/0 ipv6=6/0
                set-counters=c/2 match=m jump=j goto=g;
            tcp: sport=source-port dport=destination-port syn/0 tcp-flags/2;
            udp udplite sctp dccp: sport=source-port dport=destination-port;
            multiport: sports=source-ports dports=destination-ports ports;
            icmp: icmp-type;  icmp6 icmpv6: icmpv6-type;  comment: comment;  iprange: src-range dst-range;
            state: state;
            conntrack: ctstate ctproto ctorigsrc ctorigdst ctorigsrcport ctorigdstport;
            limit: limit limit-burst;
            hashlimit: hashlimit-upto=hashlimit hashlimit-above hashlimit-burst hashlimit-mode hashlimit-name
                hashlimit-srcmask hashlimit-dstmask hashlimit-htable-size hashlimit-htable-max hashlimit-htable-expire
                hashlimit-htable-gcinterval;
            recent: set/0 rcheck/0 update/0 remove/0 name seconds hitcount mask rsource/0 rdest/0 reap/0 rttl/0;
            connlimit: connlimit-above connlimit-upto connlimit-mask connlimit-saddr/0 connlimit-daddr/0;
            mark connmark: mark;  mac: mac-source;  length: length;  tos: tos;  dscp: dscp dscp-class;
            ttl: ttl-eq=ttl ttl-lt ttl-gt;  hl: hl-eq=hl hl-lt hl-gt;  rt: rt-type rt-segsleft;
            frag: fragid fragfirst/0 fragmore/0 fraglast/0;  hbh dst ah esp:;  ipv6header: header soft/0;
            time: timestart timestop weekdays=days monthdays datestart datestop contiguous/0 utc/0 kerneltz=localtz/0;
            set: match-set=set/2;  addrtype: src-type dst-type limit-iface-in/0 limit-iface-out/0;  pkttype: pkt-type;
            policy: dir pol proto mode reqid spi tunnel-src tunnel-dst strict/0 next/0;  helper: helper;  nfacct: nfacct-name;
            physdev: physdev-in physdev-out physdev-is-in/0 physdev-is-out/0 physdev-is-bridged/0;
            rpfilter: invert/0 loose/0 validmark/0 accept-local/0;  owner: uid-owner gid-owner socket-exists/0;
            REJECT: reject-with;  LOG: log-prefix;  NFLOG: nflog-prefix;  SET: add-set/2 del-set/2 exist/0 timeout;
            MARK: set-mark set-xmark and-mark or-mark xor-mark;  CT: notrack/0 helper ctevents expevents;
            CONNMARK: restore-mark/0 save-mark/0 nfmask=mask ctmask set-mark set-xmark and-mark or-mark xor-mark
            """);

    /** A match's name is in lower case, and a target's in upper case. */
    final String name;

    final List<Option> options = new ArrayList<>(4);

    Extension(String name) {
        this.name = name;
    }

    private static Map<String, Map<String, Form>> table(String text) {
        Map<String, Map<String, Form>> table = new HashMap<>();
        for (String row : text.split(";", -1)) {
            Map<String, Form> forms = new HashMap<>();
            for (String option : Tokens.split(row.substring(row.indexOf(':') + 1), "")) {
                List<String> names = Tokens.split(Tokens.before(option, "/"), "=");
                Form form =
                        new Form(names.getFirst(), option.contains("/") ? option.charAt(option.length() - 1) - '0' : 1);
                names.forEach(each -> forms.put((each.length() == 1 ? "-" : "--") + each, form));
            }
            List<String> extensions = Tokens.split(Tokens.before(row, ":"), "");
            (extensions.isEmpty() ? List.of(CORE) : extensions).forEach(each -> table.put(each, forms));
        }
        return table;
    }

    boolean isKnown() {
        return FORMS.containsKey(name);
    }

    @Nullable
    Form exactly(String option) {
        return FORMS.getOrDefault(name, Map.of()).get(option);
    }

    /** The options of which a word is the start. */
    Stream<Form> starting(String option) {
        return FORMS.getOrDefault(name, Map.of()).entrySet().stream()
                .filter(each -> each.getKey().startsWith(option))
                .map(Map.Entry::getValue)
                .distinct();
    }

    @Nullable
    Option find(String option) {
        return options.stream()
                .filter(each -> each.name().equals(option))
                .findFirst()
                .orElse(null);
    }

    boolean has(String option) {
        return find(option) != null;
    }

    /** The value of an option that takes no '!'. */
    String value(String option, String otherwise) {
        Option found = find(option);
        if (found != null && found.negated()) {
            throw new InputException("'!' cannot stand before --" + option);
        }
        return found == null ? otherwise : found.value();
    }

    long number(String option, long otherwise, long max) {
        return Literals.number(value(option, Long.toString(otherwise)), max, "--" + option);
    }

    /** The one that was given of some options. */
    Option oneOf(String... names) {
        List<Option> given = options.stream()
                .filter(each -> List.of(names).contains(each.name()))
                .toList();
        if (given.size() != 1) {
            throw new InputException(Tokens.quote(name) + " needs " + (names.length > 1 ? "one of --" : "--")
                    + String.join(", --", names));
        }
        return given.getFirst();
    }
}
