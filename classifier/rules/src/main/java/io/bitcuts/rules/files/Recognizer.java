package io.bitcuts.rules.files;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.Format;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.format.acl.AclFile;
import io.bitcuts.rules.format.classbench.ClassBenchFile;
import io.bitcuts.rules.format.ipset.Ipsets;
import io.bitcuts.rules.format.iptables.IptablesFile;
import io.bitcuts.rules.format.nftables.NftablesFile;
import io.bitcuts.rules.format.prefixes.PrefixListFile;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.StoredLines;
import org.jspecify.annotations.Nullable;

/**
 * Tells a rule file's format from its content. A router's configuration may hold anything before its first access
 * list, so the other formats count at once only near the top.
 */
final class Recognizer implements StoredLines.Visitor {
    private static final int TOP_LINES = 2;
    private static final int LINES_TRIED_AS_FOREIGN = 10_000;

    private @Nullable Format found;
    private int unknownLines;
    private String firstUnknown = "";
    private String foreign = "";

    private Recognizer() {}

    static Format formatOf(String name, StoredLines lines) {
        Recognizer recognizer = new Recognizer();
        lines.forEach(recognizer);
        Format format = recognizer.found;
        // Any configuration has lines that are a bare address.
        if (!recognizer.foreign.isEmpty() && (format == null || format == Format.PREFIX_LIST)) {
            throw new InputException(
                    name + recognizer.foreign + ", which is not read; the formats are " + Format.names());
        }
        if (format == null) {
            throw new InputException(name
                    + (recognizer.unknownLines == 0
                            ? ": the file is empty: it holds no rules"
                            : recognizer.firstUnknown + " is no rule of any known format (" + Format.names() + ")"));
        }
        return format == Format.CLASSBENCH
                ? ClassBenchFile.dialect(lines)
                : format == Format.IPSET ? setsAloneOrWithRules(lines) : format;
    }

    private static Format setsAloneOrWithRules(StoredLines lines) {
        Format[] format = {Format.IPSET};
        lines.forEach((_, line) -> {
            format[0] = !Character.isLetter(line.charAt(0)) && IptablesFile.recognizes(line)
                    ? Format.IPTABLES
                    : Format.IPSET;
            return format[0] == Format.IPSET;
        });
        return format[0];
    }

    /** The format to which one line seems to belong. */
    static @Nullable Format formatOf(String line) {
        if (ClassBenchFile.recognizes(line)) {
            return Format.CLASSBENCH;
        }
        if (PrefixListFile.recognizes(line)) {
            return Format.PREFIX_LIST;
        }
        if (Ipsets.starts(line)) {
            return Format.IPSET;
        }
        if (NftablesFile.recognizes(line)) {
            return Format.NFTABLES;
        }
        if (IptablesFile.recognizes(line)) {
            return Format.IPTABLES;
        }
        return AclFile.recognizes(line) ? Format.ACL : null;
    }

    @Override
    public boolean visit(int lineNumber, String line) {
        Format format = formatOf(line);
        String lookalike = format == Format.ACL ? ForeignFormats.of(line) : null;
        if (lookalike != null) {
            foreign = ":" + lineNumber + ": this is " + lookalike;
            return false;
        }
        if (format == null) {
            if (!RuleCollector.isComment(line) && unknownLines++ == 0) {
                firstUnknown = ":" + lineNumber + ": " + Tokens.quote(line);
            }
            String other = foreign.isEmpty() && unknownLines < LINES_TRIED_AS_FOREIGN ? ForeignFormats.of(line) : null;
            if (other != null) {
                foreign = ":" + lineNumber + ": this is " + other;
            }
            return true;
        }
        boolean certain = format == Format.ACL || (found == null && unknownLines < TOP_LINES);
        found = certain || found == null ? format : found;
        return !certain;
    }
}
