package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Messages;
import io.bitcuts.rules.text.StoredLines;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Sorts the lines of a file into tables and chains, and numbers its rules. It also takes {@code iptables -S}. */
final class SaveFile {
    private static final Set<String> TABLES = Set.of("filter", "nat", "mangle", "raw", "security");
    private static final Set<String> COMMANDS = Set.of("-a", "--append", "-i", "--insert", "-p", "-n");

    private final RuleCollector rules;
    private final Messages messages;
    private final List<FilterTable> tables = new ArrayList<>();
    private @Nullable Family signed;
    private @Nullable FilterTable current;
    private String openTable = "";
    private int openedAt;
    private boolean started;

    private SaveFile(RuleCollector rules) {
        this.rules = rules;
        this.messages = rules.messages();
    }

    static boolean recognizes(String line) {
        List<String> words = Tokens.split(Tokens.lower(line), "");
        String first = words.get(words.size() > 1 && line.startsWith("[") ? 1 : 0);
        return COMMANDS.contains(first)
                || isScriptLine(words)
                || (first.startsWith("*") && TABLES.contains(first.substring(1)));
    }

    private static boolean isScriptLine(List<String> words) {
        return words.size() > 1
                && words.get(1).startsWith("-")
                && (words.getFirst().endsWith("iptables") || words.getFirst().endsWith("ip6tables"));
    }

    static List<FilterTable> filterTables(StoredLines lines, RuleCollector rules) {
        SaveFile file = new SaveFile(rules);
        lines.forEachAsWritten((number, line) -> {
            file.messages.attempt(number, () -> file.accept(number, line.strip()));
            return true;
        });
        file.checkCommitted();
        return file.tables;
    }

    private void checkCommitted() {
        if (!openTable.isEmpty()) {
            messages.error(openedAt, "table " + Tokens.quote(openTable) + " has no COMMIT; is the file cut short?");
        }
    }

    private void accept(int number, String line) {
        if (line.startsWith("#")) {
            signed = Tokens.lower(line).contains("ip6tables") ? Family.IPV6 : Family.IPV4;
            return;
        }
        List<String> words = Arguments.of(line);
        String first = words.isEmpty() ? "" : Tokens.lower(words.getFirst());
        boolean atStart = !started;
        started = true;
        if (first.startsWith("*")) {
            open(number, first.substring(1));
        } else if (first.equals("commit")) {
            openTable = "";
            current = null;
        } else if (first.startsWith(":") || first.startsWith("-")) {
            command(number, line, words);
        } else if (isScriptLine(words)) {
            throw messages.fatal("is a shell script; run it, and give the output of iptables-save");
        } else if (atStart && Tokens.isTitle(line)) {
            signed = line.contains("ip6tables") ? Family.IPV6 : signed;
            messages.warn(number, "skipped as a title: " + Tokens.quote(line));
        } else if (!line.endsWith("#") && !line.endsWith("$")) {
            throw new InputException("expected '*TABLE', ':CHAIN', '-A' or 'COMMIT', not " + Tokens.quote(line));
        }
    }

    private void open(int number, String name) {
        checkCommitted();
        openTable = name;
        openedAt = number;
        current = name.equals("filter") ? newTable(number) : null;
        if (!TABLES.contains(name)) {
            throw new InputException("unknown table " + Tokens.quote(name));
        }
    }

    private FilterTable newTable(int number) {
        if (tables.size() == Family.values().length) {
            throw messages.fatal("holds more filter tables than one for each IP version");
        }
        tables.add(new FilterTable(number, signed));
        return tables.getLast();
    }

    private void command(int number, String line, List<String> all) {
        Tokens words = new Tokens(all);
        String command = words.next("a command");
        boolean addsRule = Set.of("-a", "--append", "-i", "--insert").contains(Tokens.lower(command));
        int rule = addsRule ? rules.addRule(number, line) : 0;
        if (current == null && openTable.isEmpty()) {
            if (openedAt > 0) {
                throw new InputException("this line stands outside any table");
            }
            current = newTable(number);
        }
        FilterTable table = current;
        if (table == null) {
            if (addsRule) {
                messages.warnOnce(number, "table '" + openTable + "' is ignored: only the filter table is read");
            }
        } else if (addsRule) {
            table.noteFamily(all);
            List<Chain.Line> lines = table.get(words.next("a chain")).lines;
            boolean inserts = command.equalsIgnoreCase("-i") || command.equalsIgnoreCase("--insert");
            lines.add(inserts ? position(words, lines.size()) : lines.size(), new Chain.Line(rule, number, line));
        } else {
            declare(table, command, words);
        }
    }

    private static int position(Tokens words, int size) {
        return Numbers.isDecimal(words.peek())
                ? Math.max(0, Numbers.parseInt(words.next("a position"), size + 1, "position") - 1)
                : 0;
    }

    private static void declare(FilterTable table, String command, Tokens words) {
        if (command.startsWith(":")) {
            String policy = words.next("a policy or '-'");
            if (policy.equals("-")) {
                table.declare(command.substring(1));
            } else {
                setPolicy(table, command.substring(1), policy);
            }
        } else if (command.equalsIgnoreCase("-n") || command.equalsIgnoreCase("--new-chain")) {
            table.declare(words.next("a chain"));
        } else if (command.equalsIgnoreCase("-p") || command.equalsIgnoreCase("--policy")) {
            setPolicy(table, words.next("a chain"), words.next("a policy"));
        } else {
            throw new InputException(
                    "command " + Tokens.quote(command) + " is not replayed; give the output of iptables-save");
        }
    }

    private static void setPolicy(FilterTable table, String name, String policy) {
        Chain chain = table.find(name);
        if (chain == null || !chain.isBuiltIn()) {
            throw new InputException("only INPUT, FORWARD and OUTPUT have a policy, not " + Tokens.quote(name));
        }
        chain.policy = switch (Tokens.lower(policy)) {
            case "accept" -> Action.PERMIT;
            case "drop" -> Action.DENY;
            default -> throw new InputException("a policy is ACCEPT or DROP, not " + Tokens.quote(policy));
        };
    }
}
