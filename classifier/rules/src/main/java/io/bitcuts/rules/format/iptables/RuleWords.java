package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.syntax.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Hands each option of a rule to the extension that owns it, as iptables does. Bad syntax is thrown. */
final class RuleWords {
    /** Their options are taken without {@code -m}. */
    private static final List<String> IMPLIED =
            List.of("tcp", "multiport", "icmp", "icmp6", "iprange", "state", "conntrack", "comment");

    final List<String> specification;
    final Extension core = new Extension(Extension.CORE);

    /** In the order in which the kernel runs them. */
    final List<Extension> matches = new ArrayList<>(4);

    /** Those that were not named with {@code -m}, and so ask for no protocol of their own. */
    final List<Extension> implied = new ArrayList<>(1);

    final List<String> unknownOptions = new ArrayList<>(0);

    @Nullable
    Extension target;

    /** Whether every unknown option directly follows the target. */
    boolean unknownAreTheTargets = true;

    String targetName = "";
    boolean isGoto;

    private boolean skippedVerdict;
    private final Tokens words;
    private final List<Extension> loaded = new ArrayList<>(List.of(core));

    RuleWords(List<String> specification) {
        this.specification = specification;
        words = new Tokens(specification);
        while (words.hasNext()) {
            boolean negated = words.accept("!");
            String word = words.next("an option");
            if (!word.startsWith("-")) {
                throw new InputException("expected an option, not " + Tokens.quote(word));
            }
            boolean isShort = !word.startsWith("--");
            // As in --dport=22 and -jDROP.
            int end = isShort ? 2 : word.indexOf('=');
            boolean attached = end >= 0 && end < word.length();
            read(
                    Tokens.lower(attached ? word.substring(0, end) : word),
                    negated,
                    attached ? word.substring(isShort ? end : end + 1) : null);
        }
        if (target == null && skippedVerdict && matches.stream().allMatch(Extension::isKnown)) {
            throw new InputException(
                    "option " + Tokens.quote(unknownOptions.getLast()) + " is unknown; a target follows -j");
        }
    }

    private void read(String option, boolean negated, @Nullable String attached) {
        Extension owner = ownerOf(option);
        Extension.Form form = owner == null ? null : owner.exactly(option);
        if (owner == null && !option.startsWith("--")) {
            throw new InputException("option " + Tokens.quote(option) + " is unknown");
        }
        if (owner == null) {
            unknownOptions.add(option);
            unknownAreTheTargets &= loaded.getLast() == target;
            while (words.hasNext()
                    && !words.peek().startsWith("-")
                    && !words.peek().equals("!")) {
                skippedVerdict |= words.next("a value").matches("ACCEPT|DROP|REJECT|RETURN");
            }
            return;
        }
        form = form != null ? form : owner.starting(option).findFirst().orElseThrow();
        // Before version 1.4.3 the '!' stood after the option.
        boolean inverted = negated
                || (form.values() > 0 && attached == null && !form.name().equals("comment") && words.accept("!"));
        List<String> values = new ArrayList<>(attached == null ? List.of() : List.of(attached));
        while (values.size() < form.values()) {
            values.add(Arguments.value(words, option));
        }
        if (values.size() > form.values()) {
            throw new InputException(option + " takes no value");
        }
        if (owner != core || !load(form.name(), values)) {
            // Only a policy repeats its options, after --next.
            if (owner.has(form.name()) && !owner.name.equals("policy")) {
                throw new InputException(option + " is given twice; write a list or a rule for each value");
            }
            owner.options.add(new Extension.Option(form.name(), inverted, values));
        } else if (inverted) {
            throw new InputException("'!' cannot stand before " + option);
        }
    }

    private boolean load(String option, List<String> values) {
        switch (option) {
            case "match" -> add(new Extension(Tokens.lower(values.getFirst())));
            case "jump", "goto" -> {
                if (target != null) {
                    throw new InputException("the rule has two targets");
                }
                targetName = values.getFirst();
                isGoto = option.equals("goto");
                target = new Extension(targetName.toUpperCase(Locale.ROOT));
                loaded.add(target);
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    private Extension add(Extension match) {
        matches.add(match);
        loaded.add(match);
        return match;
    }

    /** The last loaded that has the option, else the only one that it abbreviates, else one that is implied. */
    private @Nullable Extension ownerOf(String option) {
        for (Extension each : loaded.reversed()) {
            if (each.exactly(option) != null) {
                return each;
            }
        }
        List<Extension> abbreviated = loaded.stream()
                .flatMap(each -> each.starting(option).map(_ -> each))
                .toList();
        if (option.length() > 3
                && !abbreviated.isEmpty()
                && abbreviated.stream().allMatch(each -> each.name.equals(abbreviated.getLast().name))
                && abbreviated.getLast().starting(option).count() == 1) {
            return abbreviated.getLast();
        }
        if (matches.stream().allMatch(Extension::isKnown) || option.endsWith("port")) {
            for (String name : IMPLIED) {
                Extension match = new Extension(name);
                if (match.exactly(option) != null) {
                    implied.add(match);
                    return add(match);
                }
            }
        }
        return null;
    }
}
