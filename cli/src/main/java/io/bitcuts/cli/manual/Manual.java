package io.bitcuts.cli.manual;

import io.bitcuts.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Fills the {@code share} folder that its one argument names. */
public final class Manual {
    private Manual() {}

    public static void main(String[] arguments) throws IOException {
        Path share = Path.of(arguments[0]);
        CommandLine bitcuts = Main.allCommands();
        Path pages = Files.createDirectories(share.resolve("man/man1"));
        List<CommandSpec> commands = bitcuts.getSubcommands().values().stream()
                .map(CommandLine::getCommandSpec)
                .filter(command -> !command.usageMessage().hidden())
                .toList();
        Files.writeString(pages.resolve("bitcuts.1"), ManPage.of(bitcuts.getCommandSpec(), commands));
        for (CommandSpec command : commands) {
            Files.writeString(
                    pages.resolve(command.qualifiedName("-") + ".1"),
                    ManPage.of(command, List.of(bitcuts.getCommandSpec())));
        }
        Path completions = Files.createDirectories(share.resolve("bash-completion/completions"));
        Files.writeString(completions.resolve("bitcuts"), AutoComplete.bash("bitcuts", bitcuts));
    }
}
