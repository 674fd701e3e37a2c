package io.bitcuts.cli.check;

import io.bitcuts.rules.files.StoredRuleFile;
import io.bitcuts.rules.format.Binding;
import io.bitcuts.rules.syntax.Tokens;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Says which commands put a file's lists or chains into a wire. */
final class Advice {
    private static final String PORTS = " --port af-xdp:OUTSIDE --port af-xdp:INSIDE";

    record Command(String purpose, String line) {}

    private Advice() {}

    /** {@code loading} has the flags of each list or chain that loads. */
    static List<Command> of(StoredRuleFile file, List<List<String>> loading) {
        Map<List<String>, List<String>> portsByFlags = new LinkedHashMap<>();
        Set<String> names = loading.stream()
                .filter(flags -> flags.getFirst().equals("--acl"))
                .map(flags -> flags.get(1))
                .collect(Collectors.toSet());
        for (Binding binding : names.isEmpty() ? List.<Binding>of() : file.bindings()) {
            if (names.containsAll(Tokens.split(binding.in() + "," + binding.out(), ","))) {
                portsByFlags
                        .computeIfAbsent(flags(binding), _ -> new ArrayList<>())
                        .add(binding.port());
            }
        }
        List<Command> commands = new ArrayList<>();
        portsByFlags.forEach((flags, ports) -> commands.add(command(
                "what " + ports.getFirst() + (ports.size() == 1 ? " does" : " and " + (ports.size() - 1) + " more do"),
                file,
                flags)));
        if (commands.isEmpty() && !loading.isEmpty()) {
            commands.add(command(
                    "a wire that " + loading.getFirst().get(1) + " judges both ways", file, loading.getFirst()));
        }
        return commands;
    }

    /** An interface with only one list lets everything pass the other way. */
    private static List<String> flags(Binding binding) {
        boolean both = !binding.in().isEmpty() && !binding.out().isEmpty();
        return List.of(
                "--acl",
                binding.in().isEmpty() ? binding.out() : binding.in(),
                "--reverse",
                both ? binding.out() : "permit");
    }

    private static Command command(String purpose, StoredRuleFile file, List<String> flags) {
        return new Command(
                purpose, "bitcuts dataplane --rules " + typed(List.of(file.name())) + " " + typed(flags) + PORTS);
    }

    /** As a shell takes them, whatever the names hold. */
    static String typed(List<String> words) {
        return words.stream()
                .map(word -> word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" "));
    }
}
