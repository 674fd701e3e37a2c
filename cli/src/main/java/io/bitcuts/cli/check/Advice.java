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
import java.util.stream.Stream;

/**
 * Says which commands put a file's lists or chains into a wire.
 *
 * @param given the flags that the user has given
 */
record Advice(StoredRuleFile file, List<String> given) {
    private static final String PORTS = " --port af-xdp:OUTSIDE --port af-xdp:INSIDE";

    record Command(String purpose, String line) {}

    /** Takes the parts that load, and the names of those that do not. */
    List<Command> commands(List<Part> loading, Set<String> refused) {
        if (loading.isEmpty()) {
            return List.of();
        }
        Set<String> names = loading.stream().map(Part::name).collect(Collectors.toSet());
        List<Command> commands =
                loading.getFirst().flag().equals("--acl") ? forInterfaces(names) : forChains(loading, refused, names);
        return !commands.isEmpty()
                ? commands
                : List.of(command(
                        "a wire that " + loading.getFirst().name() + " judges both ways",
                        loading.getFirst(),
                        List.of()));
    }

    private List<Command> forInterfaces(Set<String> names) {
        Map<List<String>, List<String>> portsByFlags = new LinkedHashMap<>();
        for (Binding binding : file.bindings()) {
            if (names.containsAll(Tokens.split(binding.in() + "," + binding.out(), ","))) {
                portsByFlags
                        .computeIfAbsent(flags(binding), _ -> new ArrayList<>())
                        .add(binding.port());
            }
        }
        List<Command> commands = new ArrayList<>();
        portsByFlags.forEach((flags, ports) -> commands.add(command(
                "what " + ports.getFirst() + (ports.size() == 1 ? " does" : " and " + (ports.size() - 1) + " more do"),
                flags)));
        return commands;
    }

    /** An interface with only one list lets everything pass the other way. */
    private static List<String> flags(Binding binding) {
        boolean both = !binding.in().isEmpty() && !binding.out().isEmpty();
        List<String> flags = new ArrayList<>(List.of("--acl", binding.in().isEmpty() ? binding.out() : binding.in()));
        flags.addAll(List.of("--reverse", both ? binding.out() : "permit"));
        if (binding.stateful()) {
            flags.add("--stateful");
        }
        return flags;
    }

    private List<Command> forChains(List<Part> loading, Set<String> refused, Set<String> names) {
        List<Command> commands = new ArrayList<>();
        for (Part part : loading) {
            if (part.name().equals("INPUT") && !refused.contains("OUTPUT")) {
                commands.add(command(
                        "a wire in front of this host",
                        part,
                        List.of("--reverse", names.contains("OUTPUT") ? "OUTPUT" : "permit")));
            } else if (part.name().equals("FORWARD")) {
                commands.add(command("a wire that filters as this gateway does", part, List.of()));
            }
        }
        return commands;
    }

    /** The file does not say which of its interfaces faces outside. */
    private Command command(String purpose, Part part, List<String> more) {
        List<String> flags = new ArrayList<>(part.flags());
        flags.addAll(more);
        if (part.interfaces().isEmpty()) {
            return command(purpose, flags);
        }
        flags.addAll(List.of("--interfaces", "OUTER,INNER"));
        return command(
                purpose + ", with OUTER and INNER as the file names them (" + String.join(", ", part.interfaces())
                        + ")",
                flags);
    }

    private Command command(String purpose, List<String> flags) {
        List<String> words = Stream.of(List.of(file.name()), given, flags)
                .flatMap(List::stream)
                .toList();
        return new Command(purpose, "bitcuts dataplane --rules " + typed(words) + PORTS);
    }

    /** As a shell takes them, whatever the names hold. */
    static String typed(List<String> words) {
        return words.stream()
                .map(word -> word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" "));
    }
}
