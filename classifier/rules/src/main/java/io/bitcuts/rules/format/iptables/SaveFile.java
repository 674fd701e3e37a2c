package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.format.chains.Place;
import io.bitcuts.rules.format.chains.ShellSession;
import io.bitcuts.rules.format.chains.Translations;
import io.bitcuts.rules.format.ipset.Ipsets;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Messages;
import io.bitcuts.rules.text.StoredLines;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Replays the lines of a file into tables and chains, and numbers its rules. It also takes {@code iptables -S}. */
final class SaveFile {
    private static final int MAX_TABLES = 100;
    private static final Pattern NAMED_TABLE = Pattern.compile(" (?:-t|--table) +(\\w+)");

    final List<IptablesTable> tables = new ArrayList<>();
    final Translations translations = new Translations();

    private final RuleCollector rules;
    private final Messages messages;
    private final Ipsets sets;
    private final ShellSession session = new ShellSession();
    private @Nullable Family signed;
    private boolean freshSignature;
    private int dump;
    private @Nullable IptablesTable open;
    private boolean hasHeadings;
    private boolean started;
    private String listedTable = "filter";

    /** Lines of {@code ipset save} among the rules go to {@code sets}. */
    SaveFile(StoredLines lines, Ipsets sets, RuleCollector rules) {
        this.rules = rules;
        this.messages = rules.messages();
        this.sets = sets;
        lines.forEachAsWritten((number, line) -> {
            messages.attempt(number, () -> accept(number, line.strip()));
            return true;
        });
        checkCommitted();
    }

    static boolean recognizes(String line) {
        List<String> words = Arguments.leniently(line);
        String first = words.isEmpty() ? "" : Tokens.lower(words.getFirst());
        return Command.of(words) != null
                || isScriptLine(words)
                || (first.startsWith("*") && IptablesTable.PRIORITIES.containsKey(first.substring(1)));
    }

    private static boolean isScriptLine(List<String> words) {
        return words.size() > 1
                && words.get(1).startsWith("-")
                && !words.get(1).equals("-S")
                && (words.getFirst().endsWith("iptables") || words.getFirst().endsWith("ip6tables"));
    }

    private void checkCommitted() {
        if (open != null) {
            messages.error(open.line, "table " + Tokens.quote(open.name) + " has no COMMIT; is the file cut short?");
        }
    }

    private void accept(int number, String line) {
        if (line.startsWith("#")) {
            if (Tokens.lower(line).startsWith("# generated")) {
                sign(line);
            }
            return;
        }
        List<String> words = Arguments.leniently(line);
        String first = words.isEmpty() ? "" : Tokens.lower(words.getFirst());
        boolean atStart = !started;
        started = true;
        if (session.isPrompt(line)) {
            followPrompt(line);
        } else if (first.startsWith("*")) {
            new Tokens(words.subList(1, words.size())).expectEnd();
            checkCommitted();
            hasHeadings = true;
            open = newTable(number, first.substring(1));
        } else if (first.equals("commit") && words.size() == 1) {
            open = null;
        } else if (first.startsWith(":")) {
            declare(table(number, null), new Tokens(words));
        } else if (first.startsWith("-")) {
            replay(number, line, words);
        } else if (Ipsets.recognizes(line)) {
            sets.accept(number, line);
        } else if (isScriptLine(words)) {
            throw messages.fatal("is a shell script; run it, and give the output of iptables-save");

        } else if (atStart && Tokens.isTitle(line)) {
            signed = line.contains("ip6tables") ? Family.IPV6 : signed;
            messages.warn(number, "skipped as a title: " + Tokens.quote(line));
        } else if (!line.endsWith("#") && !line.endsWith("$")) {
            throw new InputException("expected '*TABLE', ':CHAIN', '-A' or 'COMMIT', not " + Tokens.quote(line));
        }
    }

    /** The output of {@code -S} names neither its table nor its IP version, but the command does. */
    private void followPrompt(String line) {
        if (line.matches(".*ip6?tables(-\\w+)*(-save| (.* )?-S).*")) {
            sign(line);
            Matcher table = NAMED_TABLE.matcher(line);
            listedTable = table.find() ? table.group(1) : "filter";
        }
    }

    private void sign(String line) {
        Family family = Tokens.lower(line).contains("ip6tables") ? Family.IPV6 : Family.IPV4;
        dump += signed != null && signed != family ? 1 : 0;
        signed = family;
        freshSignature = true;
    }

    private IptablesTable newTable(int number, String name) {
        if (!IptablesTable.PRIORITIES.containsKey(name)) {
            throw messages.fatal(number, "unknown table " + Tokens.quote(name));
        }
        if (tables.size() == MAX_TABLES) {
            throw messages.fatal(number, "holds more tables than one of each kind for each IP version");
        }
        if (find(name) != null) {
            dump++;
            signed = freshSignature ? signed : null;
        }
        freshSignature = false;
        tables.add(new IptablesTable(name, number, dump, signed));
        return tables.getLast();
    }

    private @Nullable IptablesTable find(String name) {
        for (IptablesTable table : tables) {
            if (table.dump == dump && table.name.equals(name)) {
                return table;
            }
        }
        return null;
    }

    private IptablesTable table(int number, @Nullable String named) {
        if (open != null && (named == null || named.equals(open.name))) {
            return open;
        }
        if (hasHeadings) {
            throw new InputException(
                    open == null ? "this line stands outside any table" : "-t names another table than this one");
        }
        IptablesTable known = find(named == null ? listedTable : named);
        return known != null ? known : newTable(number, named == null ? listedTable : named);
    }

    private static void declare(IptablesTable table, Tokens words) {
        String chain = words.next("a chain").substring(1);
        String policy = words.next("a policy or '-'");
        while (words.hasNext() && !words.peek().matches("[-:*].+")) {
            words.next("the counters");
        }
        words.expectEnd();
        if (policy.equals("-")) {
            table.declare(chain);
        } else {
            table.setPolicy(chain, policy);
        }
    }

    private void replay(int number, String line, List<String> all) {
        Command command = Command.of(all);
        if (command == null) {
            throw new InputException(
                    "command " + Tokens.quote(all.getFirst()) + " is not replayed; give the output of iptables-save");
        }
        int rule = command.addsRule() ? rules.addRule(number, line) : 0;
        if (command.rest().contains("-t") || command.rest().contains("--table")) {
            throw new InputException("write -t before the command, or give the output of iptables-save");
        }
        IptablesTable table = table(number, command.table());
        if (command.addsRule()) {
            table.signs.note(all, all.size() - command.rest().size() + 1);
        }
        if (table.name.equals("nat")) {
            noteTranslation(number, command);
            return;
        }
        Tokens words = new Tokens(command.rest());
        switch (command.letter()) {
            case 'n' -> {
                table.declare(words.next("a chain"));
                words.expectEnd();
            }
            case 'p' -> {
                table.setPolicy(words.next("a chain"), words.next("a policy"));
                // iptables -v -S adds the counters.
                if (!words.peek().equals("-c") || !words.peek(3).isEmpty()) {
                    words.expectEnd();
                }
            }
            case 'f' -> named(table, words).forEach(chain -> chain.rules.clear());
            case 'x' ->
                named(table, words).stream()
                        .filter(chain -> chain.hook == null)
                        .forEach(chain -> table.chains.remove(chain.name));
            case 'z' -> named(table, words);
            default ->
                edit(table.get(words.next("a chain")).rules, command, new IptablesTable.Line(rule, number, line));
        }
    }

    private void noteTranslation(int number, Command command) {
        if (command.addsRule()) {
            translations.addRule(Place.at(number));
            List<String> words = command.rest();
            int option =
                    Math.max(words.indexOf("--to-destination"), words.contains("DNAT") ? words.indexOf("--to") : -1);
            if (option >= 0 && option + 1 < words.size()) {
                translations.addDestination(words.get(option + 1));
            }
        }
    }

    /** The chain that follows, or all if none does. */
    private static List<IptablesTable.Lines> named(IptablesTable table, Tokens words) {
        List<IptablesTable.Lines> chains =
                words.hasNext() ? List.of(table.get(words.next("a chain"))) : List.copyOf(table.chains.values());
        words.expectEnd();
        return chains;
    }

    private static void edit(List<IptablesTable.Line> chain, Command command, IptablesTable.Line line) {
        if (command.letter() == 'a' || command.letter() == 'i') {
            chain.add(
                    command.letter() == 'a' ? chain.size() : Math.max(0, command.position(chain.size() + 1) - 1), line);
            return;
        }
        int at = command.position(chain.size()) - 1;
        for (int next = 0; at < 0 && command.letter() == 'd' && next < chain.size(); next++) {
            Command earlier = Command.of(Arguments.leniently(chain.get(next).text()));
            at = earlier != null && earlier.specification().equals(command.specification()) ? next : -1;
        }
        if (at < 0) {
            throw new InputException("no rule of the chain has this position or these very words");
        }
        chain.remove(at);
        if (command.letter() == 'r') {
            chain.add(at, line);
        }
    }
}
