package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.syntax.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Lines that would be passed over as other configuration, but seem to change an access list: a rule behind a misspelt
 * heading, an unknown prompt or a mail's quoting, a line that the terminal has scrolled, or an abbreviated removal.
 */
final class HiddenEdits {
    private static final String CAUSE =
            "this seems to change an access list, but cannot be read; write it as the router shows it";
    static final String SCROLLED =
            "the terminal has scrolled away the start of this rule; give the list as the router shows it";
    private static final int MAX_SUSPECTS = 1000;
    private static final Pattern NAMES_A_LIST = Pattern.compile("acc\\w*.?list");

    /** @param name the word that would be the list's name, perhaps with more before it */
    private record Suspect(ConfigLine line, String name, Router router) {}

    private final List<Suspect> suspects = new ArrayList<>();

    /** Takes a line that is no rule by itself. {@code above} is the list that it ends, if it ends one. */
    void note(ConfigLine line, Router router, @Nullable AccessList above) {
        if (suspects.size() == MAX_SUSPECTS) {
            return;
        }
        if (isAbbreviatedRemoval(line)) {
            suspects.add(new Suspect(line, line.written().getLast(), router));
            return;
        }
        int verb = Math.max(line.words().lastIndexOf("permit"), line.words().lastIndexOf("deny"));
        if (verb < 1 || !ConfigCommands.startsRule(line.after(verb + 1)) || quotesRules(line)) {
            return;
        }
        int name = verb - (verb > 1 && Keywords.among(line.word(verb - 1), "extended standard") ? 2 : 1);
        name -= name > 1 && line.word(name - 1).equals("line") ? 2 : 0;
        suspects.add(new Suspect(line, line.written().get(name), router));
        if (above != null && verb <= 2 && !ConfigCommands.isGlobal(line)) {
            above.fault(line.number(), CAUSE);
        }
    }

    /** IOS shows a line that is wider than the terminal without its start, for which it prints a dollar sign. */
    static boolean isScrolledRule(ConfigLine line) {
        return !line.prompt().isEmpty()
                && line.text().startsWith("$")
                && line.words().size() > 2
                && line.after(2).words().stream()
                        .allMatch(
                                word -> ConfigCommands.isRuleWord(word) || Keywords.among(word, "permit deny ip ipv4"));
    }

    private static boolean isAbbreviatedRemoval(ConfigLine line) {
        String command = line.word(Keywords.among(line.word(1), "ip ipv4 ipv6") ? 2 : 1);
        return line.word(0).equals("no")
                && command.startsWith("acc")
                && "access-list".startsWith(command)
                && !command.equals("access-list");
    }

    private static boolean quotesRules(ConfigLine line) {
        return Keywords.among(line.word(0), "description alias action banner")
                || line.words().contains("remark")
                || line.text().contains("%")
                || ConfigCommands.opensOtherList(line)
                || (ConfigCommands.isGlobal(line) && line.words().lastIndexOf("access-list") < 2);
    }

    /** Gives each line to the lists that it seems to name, or else to {@code strays}. */
    void blame(List<AccessList> lists, Block strays) {
        for (Suspect suspect : suspects) {
            String name = suspect.name().replaceFirst("(?i)^.*list(?=\\d+$)", "");
            List<AccessList> named = lists.stream()
                    .filter(list -> list.router == suspect.router() && list.name.equals(name))
                    .toList();
            boolean scrolled = isScrolledRule(suspect.line());
            named.stream()
                    .filter(list -> list.lines.stream()
                            .noneMatch(rule -> rule.line() == suspect.line().number()))
                    .forEach(list -> list.fault(suspect.line().number(), scrolled ? SCROLLED : CAUSE));
            if (named.isEmpty()
                    && !scrolled
                    && NAMES_A_LIST.matcher(Tokens.lower(suspect.line().text())).find()) {
                strays.fault(suspect.line().number(), CAUSE);
            }
        }
    }
}
