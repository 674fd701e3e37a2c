package io.bitcuts.rules.format.nftables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.chains.Literals;
import io.bitcuts.rules.format.chains.Place;
import io.bitcuts.rules.syntax.Tokens;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A set or a map of a table. A fault in it refuses only the rules that test it. */
final class NamedSet {
    private static final Pattern DURATION =
            Pattern.compile("(?:(\\d{1,5})d)?(?:(\\d{1,7})h)?(?:(\\d{1,8})m)?(?:(\\d{1,9})s?)?");
    private static final long[] UNIT_SECONDS = {86_400, 3600, 60, 1};

    final String name;

    /** By key, so that a member can be deleted. */
    final Map<List<List<String>>, Element> elements = new LinkedHashMap<>();

    /** Those of the rules that add to the set, in seconds; 0 for the set's own. */
    final Set<Long> timeoutsOfRules = new HashSet<>();

    /** The name by which listings and {@code ctl set} know it. */
    String publicName;

    long timeoutSeconds;
    String fault = "";

    NamedSet(String name) {
        this.name = name;
        this.publicName = name;
    }

    void declare(List<Statement> body) {
        for (Statement statement : body) {
            attempt(statement.place(), () -> {
                Cursor words = new Cursor(statement.tokens());
                if (words.accept("elements")) {
                    words.expect("=");
                    change(
                            true,
                            words.token(0).block() != null
                                    ? words.braces()
                                    : List.of(new Statement(statement.place(), words.rest(), "", 0, 0)));
                } else if (words.accept("timeout")) {
                    timeoutSeconds = seconds(words.keyword("a duration"));
                    words.expectEnd();
                } else if (!words.accept(
                        "type",
                        "typeof",
                        "flags",
                        "size",
                        "policy",
                        "auto-merge",
                        "gc-interval",
                        "comment",
                        "counter")) {
                    throw new InputException(Tokens.quote(words.token(0).text()) + " cannot be honoured in a set");
                }
                words.skipRest();
            });
        }
    }

    void change(boolean adding, List<Statement> block) {
        for (Element element : Element.all(block)) {
            if (adding) {
                elements.put(element.parts(), element);
            } else if (elements.remove(element.parts()) == null) {
                throw new InputException("a member to delete was not added in these very words");
            }
        }
    }

    void attempt(Place place, Runnable step) {
        try {
            step.run();
        } catch (InputException bad) {
            fault = fault.isEmpty()
                    ? (place.within().isEmpty() ? "line " + place.line() : place.within()) + ": " + bad.getMessage()
                    : fault;
        }
    }

    /** Whether rules add members as packets come. */
    boolean isDynamic() {
        return !timeoutsOfRules.isEmpty();
    }

    /** How long a member that a rule has added stays; 0 for ever. */
    long lifetimeSeconds() {
        List<Long> all = timeoutsOfRules.stream()
                .map(each -> each == 0 ? timeoutSeconds : each)
                .distinct()
                .toList();
        if (all.size() > 1) {
            throw new InputException("rules give the members of set " + Tokens.quote(name)
                    + " different timeouts, which cannot be honoured");
        }
        return all.isEmpty() ? 0 : all.getFirst();
    }

    static long seconds(String text) {
        Matcher parts = DURATION.matcher(text);
        if (text.isEmpty() || !parts.matches()) {
            throw new InputException(Tokens.quote(text) + " is not a duration in whole seconds, such as 1h30m");
        }
        return Math.min(
                Literals.MAX_32_BITS,
                IntStream.range(0, UNIT_SECONDS.length)
                        .filter(unit -> parts.group(unit + 1) != null)
                        .mapToLong(unit -> Long.parseLong(parts.group(unit + 1)) * UNIT_SECONDS[unit])
                        .sum());
    }
}
