package io.bitcuts.cli.manual;

import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** One command's help in roff. picocli's own generator writes AsciiDoc, which would need Ruby to finish. */
final class ManPage {
    private final StringBuilder roff = new StringBuilder();

    private ManPage() {}

    static String of(CommandSpec command, List<CommandSpec> related) {
        ManPage page = new ManPage();
        String name = command.qualifiedName("-");
        page.request(".TH " + name.toUpperCase(Locale.ROOT) + " 1 \"\" BitCuts");
        page.request(".SH NAME").text(name + " - " + command.usageMessage().description()[0]);
        Help help = new Help(command, Help.defaultColorScheme(Help.Ansi.OFF));
        page.request(".SH SYNOPSIS").text(help.abbreviatedSynopsis());
        page.request(".SH DESCRIPTION").text(command.usageMessage().description());
        page.request(".SH OPTIONS");
        command.positionalParameters().forEach(page::argument);
        command.options().forEach(page::argument);
        for (var action : command.subcommands().values()) {
            if (!related.contains(action.getCommandSpec())
                    && !action.getCommandSpec().usageMessage().hidden()) {
                page.item(
                        action.getHelp().abbreviatedSynopsis().strip(),
                        action.getCommandSpec().usageMessage().description());
            }
        }
        page.request(".SH EXAMPLES")
                .request(".nf")
                .text(command.usageMessage().footer())
                .request(".fi");
        page.request(".SH EXIT STATUS")
                .text("0 done, 1 a check failed, 2 bad usage or input, 3 the host lacks something.");
        page.request(".SH SEE ALSO");
        related.forEach(other ->
                page.item(other.qualifiedName("-") + "(1)", other.usageMessage().description()[0]));
        return page.roff.toString();
    }

    private void argument(ArgSpec argument) {
        if (argument.hidden()) {
            return;
        }
        String term = argument instanceof OptionSpec option
                ? String.join(", ", option.names()) + (option.arity().max() == 0 ? "" : " " + option.paramLabel())
                : argument.paramLabel();
        item(term, argument.description());
    }

    private void item(String term, String... description) {
        request(".TP").request(".B").text(term).text(description);
    }

    private ManPage request(String line) {
        roff.append(line).append('\n');
        return this;
    }

    /** Help texts are picocli format strings. The zero-width escape keeps a leading dot or quote from being a request. */
    private ManPage text(String... paragraphs) {
        for (String paragraph : paragraphs) {
            paragraph
                    .replace("%n", "\n")
                    .replace("%%", "%")
                    .lines()
                    .map(String::strip)
                    .forEach(line -> request((line.startsWith(".") || line.startsWith("'") ? "\\&" : "")
                            + line.replace("\\", "\\e").replace("-", "\\-")));
        }
        return this;
    }
}
