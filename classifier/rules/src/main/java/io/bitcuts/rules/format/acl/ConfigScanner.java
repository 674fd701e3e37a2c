package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Messages;
import io.bitcuts.rules.text.StoredLines;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the access lists and their definitions among a router's other configuration. In or right below a block, only
 * what is known to be harmless is passed over. Any other line goes to the block, and fails when the block is read, so
 * nothing refuses the file but what the chosen list depends on.
 */
final class ConfigScanner {
    private static final int WRAPPED_CHARACTERS = 64;
    private static final String STRAY = "this rule stands outside any access list";

    /** {@code strays} holds the rules that belong to no list, and {@code title} a first line that was skipped. */
    record Found(List<AccessList> lists, Block strays, List<Rule> title) {}

    /** A line below a rule that starts a definition if periods follow, and is otherwise the rule's wrapped end. */
    private record Doubtful(Block list, Block timeRange, int periodsBefore, int line) {}

    private final StoredLines stored;
    private final Routers routers = new Routers();
    private final Block strays = new Block("", Messages.NO_LINE);
    private final List<Doubtful> doubts = new ArrayList<>();
    private final HiddenEdits hiddenEdits = new HiddenEdits();
    private final BitSet definitionLines = new BitSet();
    private @Nullable Block open;
    private @Nullable AccessList lastList;
    private @Nullable ConfigLine lastTypedHeading;
    private @Nullable Banner banner;
    private int headingIndent;
    private boolean adjacent;
    private boolean inOtherList;

    private ConfigScanner(StoredLines stored) {
        this.stored = stored;
    }

    /** The lists with headings or, if there are none, the whole file as one list. */
    static Found scan(StoredLines lines) {
        return lines.parsedOnce(Found.class, ConfigScanner::scanAnew);
    }

    private static Found scanAnew(StoredLines lines) {
        ConfigScanner scanner = new ConfigScanner(lines);
        lines.forEachAsWritten((number, line) -> {
            scanner.accept(ConfigLine.of(number, line), line);
            return true;
        });
        for (Doubtful doubt : scanner.doubts) {
            if (doubt.timeRange().lines.size() == doubt.periodsBefore()) {
                doubt.list().fault(doubt.line(), "this may be the wrapped end of the rule above it; join the lines");
            }
        }
        List<AccessList> lists = scanner.routers.lists();
        scanner.hiddenEdits.blame(lists, scanner.strays);
        return lists.isEmpty() ? scanner.wholeFile(lines) : new Found(lists, scanner.strays, List.of());
    }

    /** Without headings there is no other configuration either, so every line must be a rule or a definition. */
    private Found wholeFile(StoredLines lines) {
        List<Rule> title = new ArrayList<>();
        AccessList bare = new AccessList(routers.current());
        boolean[] first = {true};
        lines.forEach((number, text) -> {
            ConfigLine line = ConfigLine.of(number, text);
            if (line.words().isEmpty()
                    || definitionLines.get(number)
                    || ConfigCommands.isExec(line)
                    || Keywords.among(line.word(0), "exit end ^z conf configure enable")) {
                return true;
            }
            if (first[0] && !line.isEntry() && !ConfigCommands.resemblesRule(line) && Tokens.isTitle(text)) {
                title.add(line.asRule());
            } else if (!ConfigCommands.isDecoration(line)) {
                bare.lines.add(line.asRule());
            }
            first[0] = false;
            return true;
        });
        return new Found(List.of(bare), new Block("", Messages.NO_LINE), title);
    }

    private void accept(ConfigLine line, String asWritten) {
        if (banner != null && line.number() < banner.lastLine()) {
            acceptInBanner(banner, line, asWritten);
            return;
        }
        routers.follow(line);
        if (!line.prompt().isEmpty()) {
            close();
            if (line.promptsInBlock() && lastTypedHeading != null && !ConfigCommands.isExec(line)) {
                acceptHeading(lastTypedHeading);
                headingIndent = Integer.MAX_VALUE;
            }
        }
        if (line.words().isEmpty() || ConfigCommands.isExec(line)) {
            adjacent = false;
        } else if (line.isEntry()) {
            acceptEntry(line);
        } else if (acceptHeading(line)) {
            if (!line.prompt().isEmpty()) {
                boolean holdsRule = open != null
                        && !open.lines.isEmpty()
                        && open.lines.getLast().line() == line.number();
                lastTypedHeading = holdsRule ? null : line;
            }
        } else if (!acceptListCommand(line)) {
            acceptOther(line);
        }
    }

    /** A banner whose end was missed runs on to some later delimiter, and must not take rules with it. */
    private void acceptInBanner(Banner within, ConfigLine line, String asWritten) {
        Heading heading = Heading.of(line);
        if (heading != null) {
            routers.open(heading, line.number())
                    .fault(
                            line.number(),
                            "an access list inside the banner of line " + within.line() + "; end or remove the banner");
        }
        banner = asWritten.contains(within.delimiter()) ? null : within;
    }

    private void acceptEntry(ConfigLine line) {
        if (open instanceof AccessList) {
            add(open, line);
        } else if (!inOtherList) {
            close();
            stray(line, STRAY);
        }
    }

    /** It may go on the list before it, after a line that was taken for a command. */
    private void stray(ConfigLine line, String cause) {
        strays.fault(line.number(), cause);
        if (lastList != null) {
            lastList.fault(line.number(), cause);
        }
    }

    private void add(Block block, ConfigLine line) {
        block.lines.add(line.asRule());
        definitionLines.set(line.number(), !(block instanceof AccessList));
        adjacent = true;
    }

    private boolean acceptHeading(ConfigLine line) {
        Heading heading = Heading.of(line);
        Block block = heading != null ? routers.open(heading, line.number()) : definition(line);
        if (block == null) {
            return false;
        }
        close();
        open = block;
        inOtherList = false;
        headingIndent = line.indent();
        adjacent = true;
        if (block instanceof AccessList list) {
            lastList = list;
        } else {
            definitionLines.set(line.number());
        }
        if (heading != null && heading.form() == Heading.Form.ONE_LINE) {
            hiddenEdits.note(line, routers.current(), null);
            add(block, line);
        }
        return true;
    }

    private @Nullable Block definition(ConfigLine line) {
        boolean shown = line.startsWith("time-range entry:") && line.words().size() > 2;
        if (!shown && !(line.word(0).equals("time-range") && line.words().size() == 2)) {
            boolean member = open instanceof ObjectGroup && line.indent() > headingIndent;
            return member ? null : routers.current().groups.open(line);
        }
        Block range = routers.current()
                .timeRanges
                .computeIfAbsent(line.written().get(shown ? 2 : 1), name -> new Block(name, line.number()));
        if (open instanceof AccessList list && adjacent && line.prompt().isEmpty() && !shown) {
            doubts.add(new Doubtful(list, range, range.lines.size(), line.number()));
        }
        return range;
    }

    /** Takes a global command that changes a list or a definition. */
    private boolean acceptListCommand(ConfigLine line) {
        Router router = routers.current();
        Heading removed = line.word(0).equals("no") ? Heading.of(line.after(1)) : null;
        if (removed != null) {
            acceptRemoval(removed, line);
        } else if (line.word(0).equals("clear")
                && line.word(1).startsWith("conf")
                && line.word(2).equals("access-list")) {
            List.copyOf(router.lists.keySet()).stream()
                    .filter(key -> line.words().size() == 3
                            || key.name().equals(line.written().get(3)))
                    .forEach(routers::remove);
        } else if (Sequencer.isResequence(line)) {
            AccessList list = router.lists.get(
                    new Router.ListKey(line.written().get(3), line.words().contains("ipv6")));
            if (list != null) {
                list.lines.add(line.asRule());
            }
        } else if (ConfigCommands.isMisspeltEntry(line)) {
            routers.open(
                            new Heading(line.written().get(1), Family.IPV4, Dialect.IOS, Heading.Form.ONE_LINE),
                            line.number())
                    .fault(line.number(), "expected 'access-list', not " + Tokens.quote(line.word(0)));
        } else if (line.startsWith("no time-range") && line.words().size() == 3) {
            router.timeRanges.remove(line.written().get(2));
        } else if (!line.word(0).equals("no") || !router.groups.remove(line.after(1))) {
            return false;
        }
        close();
        return true;
    }

    /** On IOS, {@code no access-list 101 permit ...} removes the whole list. Elsewhere it removes the rule. */
    private void acceptRemoval(Heading removed, ConfigLine line) {
        Router.ListKey key = new Router.ListKey(removed);
        AccessList list = routers.current().lists.get(key);
        if (list != null && removed.form() == Heading.Form.ONE_LINE && list.dialect() != Dialect.IOS) {
            list.lines.add(line.asRule());
        } else if (!line.word(3).equals("remark")) {
            routers.remove(key);
        }
    }

    private void acceptOther(ConfigLine line) {
        if (ConfigCommands.isDecoration(line)) {
            definitionLines.set(line.number());
        } else if (open != null
                && adjacent
                && (line.word(0).equals("^") || line.text().matches("(?i)(% ?[a-z]+ |error:).*"))) {
            open.fault(line.number(), "the router refused the line above; give the list as the router shows it");
        } else if (open != null && belongsTo(open, line)) {
            hiddenEdits.note(line, routers.current(), null);
            add(open, line);
        } else if (isRemovalOfRule(line) && !inOtherList) {
            stray(line, "this removes a rule, but stands outside any access list");
        } else if (HiddenEdits.isScrolledRule(line)) {
            stray(line, HiddenEdits.SCROLLED);
            hiddenEdits.note(line, routers.current(), null);
        } else if (line.word(0).equals("abort") && !line.prompt().isEmpty() && lastList != null) {
            lastList.fault(line.number(), "'abort' discards edits; give the list as the router shows it");
        } else {
            if (!inOtherList || ConfigCommands.isGlobal(line) || line.text().contains("access-list")) {
                hiddenEdits.note(line, routers.current(), open instanceof AccessList list ? list : null);
            }
            acceptCommand(line);
        }
    }

    private boolean belongsTo(Block block, ConfigLine line) {
        if (Keywords.among(line.word(0), "exit end quit root ^z ^c")) {
            return false;
        }
        ConfigLine stated = line.word(0).equals("no") ? line.after(1) : line;
        boolean member = block instanceof AccessList
                ? isRemovalOfRule(line) || stated.word(0).equals("fragment-rules")
                : block instanceof ObjectGroup
                        ? ObjectGroup.resemblesMember(stated)
                        : TimeRange.resemblesPeriod(stated);
        return member
                || line.indent() > headingIndent
                || (adjacent && mayTestVlan(block, line))
                || (ConfigCommands.resemblesRule(stated) && !ConfigCommands.opensOtherList(line))
                || (adjacent && !ConfigCommands.isCommand(stated) && !ConfigCommands.opensOtherList(line));
    }

    /** NX-OS may define a VLAN right below a list, so only a rule long enough to have been wrapped raises the doubt. */
    private static boolean mayTestVlan(Block block, ConfigLine line) {
        return line.word(0).equals("vlan")
                && Numbers.isDecimal(line.word(1))
                && !block.lines.isEmpty()
                && block.lines.getLast().text().length() >= WRAPPED_CHARACTERS;
    }

    private static boolean isRemovalOfRule(ConfigLine line) {
        return line.word(0).equals("no")
                && (line.after(1).isEntry()
                        || Numbers.isDecimal(line.word(1))
                        || line.word(1).equals("sequence"));
    }

    private void acceptCommand(ConfigLine line) {
        boolean wasInOtherList = inOtherList && (line.indent() > headingIndent || !ConfigCommands.isGlobal(line));
        close();
        if (!line.prompt().isEmpty()) {
            lastTypedHeading = null;
        }
        if (routers.current().note(line)) {
            definitionLines.set(line.number());
        }
        inOtherList = wasInOtherList || ConfigCommands.opensOtherList(line);
        headingIndent = wasInOtherList ? headingIndent : line.indent();
        if (line.word(0).equals("banner")) {
            banner = Banner.openedBy(line, routers.current(), stored);
        }
    }

    private void close() {
        open = null;
        adjacent = false;
    }
}
