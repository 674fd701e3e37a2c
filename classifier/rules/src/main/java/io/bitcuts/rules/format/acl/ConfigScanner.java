package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Messages;
import io.bitcuts.rules.text.StoredLines;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the access lists among a router's other configuration. A line that may be a damaged rule is never passed
 * over: it goes to its list, where reading it fails.
 */
final class ConfigScanner {
    private record ListKey(String name, Family family) {}

    /** A line that belongs to a list or not, as the next one will show. */
    private record Doubtful(AccessList list, Rule line) {}

    private static final Set<String> BLOCK_ENDS = Set.of("exit", "end");
    private static final Set<String> SESSION_COMMANDS = Set.of("show", "sh", "conf", "configure", "enable", "write");

    private final Messages messages;
    private final Map<ListKey, AccessList> lists = new LinkedHashMap<>();
    private final AccessList bare = new AccessList("", null, false, Messages.NO_LINE);
    private @Nullable AccessList current;
    private @Nullable Doubtful timeRange;
    private int headingIndent;
    private boolean inOtherList;
    private String bannerEnd = "";
    private int bannerLine;

    private ConfigScanner(Messages messages) {
        this.messages = messages;
    }

    /** The lists with headings or, if there are none, the whole file as one list. */
    static List<AccessList> scan(StoredLines lines, Messages messages) {
        ConfigScanner scanner = new ConfigScanner(messages);
        lines.forEachAsWritten((number, line) -> {
            scanner.accept(ConfigLine.of(number, line));
            return true;
        });
        return scanner.finish(lines);
    }

    private List<AccessList> finish(StoredLines lines) {
        settleTimeRange(false);
        if (!bannerEnd.isEmpty()) {
            messages.error(bannerLine, "the banner never ends, and would hide the lines after it");
        }
        if (lists.isEmpty()) {
            messages.throwIfErrors();
            return List.of(wholeFile(lines));
        }
        bare.lines().forEach(stray -> messages.error(stray.line(), "this rule stands outside any access list"));
        messages.throwIfErrors();
        return new ArrayList<>(lists.values());
    }

    /** Without headings there is no other configuration either, so every line must be a rule. */
    private AccessList wholeFile(StoredLines lines) {
        bare.lines().clear();
        boolean[] first = {true};
        lines.forEach((number, text) -> {
            ConfigLine line = ConfigLine.of(number, text);
            if (line.words().isEmpty()
                    || BLOCK_ENDS.contains(line.word(0))
                    || SESSION_COMMANDS.contains(line.word(0))) {
                return true;
            }
            if (first[0] && !line.isEntry() && !line.resemblesRule() && Tokens.isTitle(text)) {
                messages.warn(number, "skipped as a title: " + Tokens.quote(text));
            } else if (line.isEntry() || !line.isDecoration()) {
                bare.lines().add(new Rule(number, line.text()));
            }
            first[0] = false;
            return true;
        });
        return bare;
    }

    private void accept(ConfigLine line) {
        settleTimeRange(line.startsPeriod());
        if (!bannerEnd.isEmpty()) {
            acceptInBanner(line);
        } else if (line.isEntry()) {
            if (!inOtherList) {
                (current != null ? current : bare).lines().add(new Rule(line.number(), line.text()));
            }
        } else if (!line.words().isEmpty() && !acceptHeading(line)) {
            acceptOther(line);
        }
    }

    /** A definition goes on with its periods. Without them, the line is the wrapped end of the rule above it. */
    private void settleTimeRange(boolean isDefinition) {
        if (timeRange != null && !isDefinition) {
            timeRange.list().lines().add(timeRange.line());
        }
        timeRange = null;
    }

    /** A banner whose end was missed runs on to some later delimiter, and must not take rules with it. */
    private void acceptInBanner(ConfigLine line) {
        if (line.numberedList() != null || line.heading() != null) {
            messages.error(
                    line.number(), "an access list inside the banner of line " + bannerLine + "; remove the banner");
        }
        bannerEnd = line.text().contains(bannerEnd) ? "" : bannerEnd;
    }

    private boolean acceptHeading(ConfigLine line) {
        ConfigLine.Heading numbered = line.numberedList();
        ConfigLine.Heading heading = numbered != null ? numbered : line.heading();
        if (heading == null) {
            return false;
        }
        AccessList list = lists.computeIfAbsent(
                new ListKey(heading.name(), heading.family()),
                key -> new AccessList(key.name(), key.family(), heading.ios(), line.number()));
        if (numbered != null) {
            list.lines().add(new Rule(line.number(), line.text()));
        }
        current = list;
        headingIndent = line.indent();
        inOtherList = false;
        return true;
    }

    private void acceptOther(ConfigLine line) {
        AccessList list = current;
        if (line.isAsaEntry()) {
            messages.error(line.number(), "this is Cisco ASA syntax, which is not supported");
        } else if (line.isMisspeltNumberedEntry()) {
            messages.error(line.number(), "expected 'access-list', not " + Tokens.quote(line.word(0)));
        } else if (line.word(0).equals("no")) {
            acceptRemoval(line.negated());
        } else if (line.word(0).equals("banner")) {
            openBanner(line);
        } else if (line.word(1).equals("access-list") && line.word(2).equals("resequence")) {
            lists.values().stream()
                    .filter(named -> named.name().equalsIgnoreCase(line.word(3)))
                    .forEach(named -> refuseEdit(named, line));
        } else if (line.opensOtherList() || BLOCK_ENDS.contains(line.word(0))) {
            current = null;
            inOtherList = line.opensOtherList();
        } else if (list != null && !line.isDecoration()) {
            if (line.indent() > headingIndent || line.resemblesRule()) {
                list.lines().add(new Rule(line.number(), line.text()));
            } else {
                boolean belowRule =
                        !list.lines().isEmpty() && list.lines().getLast().line() == line.number() - 1;
                if (belowRule && line.word(0).equals("time-range")) {
                    timeRange = new Doubtful(list, new Rule(line.number(), line.text()));
                }
                current = null;
            }
        } else if (list == null && line.indent() == 0 && !line.isDecoration()) {
            inOtherList = false;
        }
    }

    /** Scripts often start by removing the list that they define. */
    private void acceptRemoval(ConfigLine removed) {
        ConfigLine.Heading heading = removed.numberedList() != null ? removed.numberedList() : removed.heading();
        if (heading != null) {
            lists.remove(new ListKey(heading.name(), heading.family()));
        } else if (current != null && (removed.isEntry() || removed.resemblesRule())) {
            refuseEdit(current, removed);
        }
        current = null;
    }

    private static void refuseEdit(AccessList list, ConfigLine line) {
        list.faults()
                .add(new AccessList.Fault(
                        line.number(), "edits to a list are not replayed; give the list as the router shows it"));
    }

    /** Cisco's banners run to the next delimiter, and Arista's to EOF. Some start a line with "permit". */
    private void openBanner(ConfigLine line) {
        List<String> words = Tokens.split(line.text(), "");
        String body = String.join(" ", words.subList(Math.min(2, words.size()), words.size()));
        String delimiter = body.isEmpty() ? "EOF" : body.substring(0, body.startsWith("^C") ? 2 : 1);
        // Lines that start with '#' never arrive here, so the end of such a banner cannot be seen.
        boolean closed = delimiter.equals("#") || body.indexOf(delimiter, 1) > 0;
        bannerEnd = closed ? "" : delimiter;
        bannerLine = line.number();
        current = null;
        inOtherList = delimiter.equals("#");
    }
}
