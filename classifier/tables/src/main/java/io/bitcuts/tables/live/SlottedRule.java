package io.bitcuts.tables.live;

import io.bitcuts.rules.model.Rule;
import java.util.regex.Pattern;

/**
 * A rule with the slot that stands for it in verdicts and counters, wherever edits move it.
 *
 * @param steers whether it sends packets to another chain, and so has shaped the entries of other rules
 */
record SlottedRule(Rule rule, int slot, boolean steers) {
    private static final Pattern IPTABLES_RULE = Pattern.compile("(?i)(^|[\\s\\]])(-A|--append|-I|--insert)\\s");

    /** It may also match inside a comment, which costs no more than a refused edit. */
    private static final Pattern STEERING =
            Pattern.compile("\\s((?i:-g|--goto)\\s|(?i:-j|--jump)\\s++(?!(ACCEPT|DROP|REJECT|LOG|NFLOG)(\\s|$)))");

    static SlottedRule of(Rule rule, int slot) {
        String text = rule.text();
        boolean steers = text.indexOf('-') >= 0
                && IPTABLES_RULE.matcher(text).find()
                && STEERING.matcher(text).find();
        return new SlottedRule(rule, slot, steers);
    }
}
