package io.bitcuts.rules.files;

import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.StoredLines;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the interfaces that a Linux firewall's text names. They decide no verdict. */
final class InterfaceNames {
    private static final Pattern TEST = Pattern.compile(
            "(?i)(?<![\\w-])(?:-[io]|--(?:in|out)-interface|[io]if(?:name)?|devices?)[ \\t=!]+(?:vmap[ \\t]+)?(\\{[^{}]*}|\\S+)");
    private static final Pattern DEFINITION = Pattern.compile("define[ \\t]+(\\w+)[ \\t]*=(.*)");

    private static final Pattern WORD = Pattern.compile("([\\w.@-]++)([+*]?)");

    private InterfaceNames() {}

    /** In the file's order, without the loopback interface. A name with a wildcard is given as one that it matches. */
    static List<String> of(StoredLines lines) {
        Map<String, String> defined = new HashMap<>();
        Set<String> names = new LinkedHashSet<>();
        lines.forEach((_, line) -> {
            Matcher definition = DEFINITION.matcher(line);
            if (definition.matches()) {
                defined.put("$" + definition.group(1), Tokens.before(definition.group(2), "#"));
            }
            TEST.matcher(line)
                    .results()
                    .flatMap(test -> members(test.group(1)))
                    .flatMap(name -> members(defined.getOrDefault(name, name)))
                    .map(name -> name.replaceAll("[+*]$", "0"))
                    .filter(name -> name.matches("[a-zA-Z][\\w.-]{0,14}") && !name.equals("lo"))
                    .forEach(names::add);
            return true;
        });
        return List.copyOf(names);
    }

    /** Whether the name, or a wildcard that matches it, stands anywhere in the text: in a named set too. */
    static boolean occurs(String name, StoredLines lines) {
        boolean[] found = {false};
        lines.forEach((_, line) -> {
            found[0] = WORD.matcher(line)
                    .results()
                    .anyMatch(word ->
                            word.group(2).isEmpty() ? name.equals(word.group(1)) : name.startsWith(word.group(1)));
            return !found[0];
        });
        return found[0];
    }

    /** Of a set, or the keys of a map. */
    private static Stream<String> members(String text) {
        return Tokens.split(text.replaceAll(":[^,]*", ""), "{},;\"").stream();
    }
}
