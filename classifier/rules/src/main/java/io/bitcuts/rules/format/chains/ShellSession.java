package io.bitcuts.rules.format.chains;

import io.bitcuts.rules.InputException;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Follows the prompts of a terminal session that printed a firewall. Only what was printed is read. */
public final class ShellSession {
    private static final Pattern PROMPT = Pattern.compile("(\\[?[\\w.-]+@[\\w.-]+[^#$]{0,200}[#$]|\\$)( .*)?");
    private static final Pattern EDIT = Pattern.compile(
            "tables\\S* (.* )?(-[AIDRPFNXE]|--(append|insert|delete|replace|policy|flush|new|rename)\\S*)( |$)|tables\\S*-restore"
                    + "|\\b(nft|ipset) (-\\S+ )*['\"]?(add|insert|del|delete|destroy|flush|create|replace|rename|swap|restore|-f)\\b");
    private static final Pattern LISTING =
            Pattern.compile("ip6?tables\\S* (.* )?-S\\b.*|\\b(list ruleset|ipset save)\\b.*");
    private static final Pattern FILTER = Pattern.compile("\\| *(e?grep|head|tail|sed|awk)\\b(?!.*#)");

    private final Set<String> listings = new HashSet<>();
    private boolean printed;

    /** Whether a line is a prompt. Refuses one whose command makes the printed rules stale, doubled or incomplete. */
    public boolean isPrompt(String line) {
        if ((line.indexOf('@') < 0 && !line.startsWith("$"))
                || !PROMPT.matcher(line).matches()) {
            printed = true;
            return false;
        }
        Matcher listing = LISTING.matcher(line);
        if (printed && EDIT.matcher(line).find()) {
            throw new InputException("this command changes the rules above, and is not replayed; list them again");
        }
        if (FILTER.matcher(line).find() && line.matches(".*\\b(ip6?tables|nft|ipset)\\b.*")) {
            throw new InputException("this command may have left rules out; give all of its output");
        }
        if (listing.find() && !listings.add(listing.group()) && printed) {
            throw new InputException("the rules are listed a second time; keep one listing");
        }
        return true;
    }
}
