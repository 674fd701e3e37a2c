package io.bitcuts.rules.format.chains;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Network;
import java.util.HashSet;
import java.util.Set;
import java.util.SortedSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a file's NAT rules would do. They are not applied, and the user is told which other rules count on them. */
public final class Translations {
    private static final int MAX_NAMED = 12;
    private static final int MAX_COMPARED = 10_000;
    private static final Pattern TARGET =
            Pattern.compile("\\[([0-9A-Fa-f:.]+)].*|([0-9.]+)(?:[-:].*)?|([0-9A-Fa-f:]+)");

    private final Set<Network> destinations = new HashSet<>();
    private @Nullable Place first;

    public void addRule(Place place) {
        first = first == null ? place : first;
    }

    /** Takes what follows {@code --to-destination} or {@code dnat to}, of which only an address is of use. */
    public void addDestination(String target) {
        Matcher parts = TARGET.matcher(target);
        if (parts.matches() && destinations.size() < MAX_COMPARED) {
            try {
                destinations.add(
                        Network.parse(parts.group(parts.group(1) != null ? 1 : parts.group(2) != null ? 2 : 3)));
            } catch (InputException notAnAddress) {
                // The rule is not applied, so its faults are none of ours.
            }
        }
    }

    /** Whether a rule names a destination that packets have only once they are translated. */
    boolean lead(Box box) {
        Family family = box.family();
        return box.fixedBits(family.destinationField()) != 0
                && destinations.stream()
                        .anyMatch(each -> each.family() == family
                                && each.asDestination(Box.all(family)).overlaps(box));
    }

    void warn(SortedSet<Integer> dependent, RuleCollector rules) {
        if (first == null) {
            return;
        }
        String named = dependent.stream().limit(MAX_NAMED).map(String::valueOf).collect(Collectors.joining(", "))
                + (dependent.size() > MAX_NAMED ? " and " + (dependent.size() - MAX_NAMED) + " more" : "");
        rules.messages()
                .warn(
                        first.line(),
                        first.say(
                                "the nat table is not applied, so rules see addresses and ports as they are on the wire"
                                        + (dependent.isEmpty()
                                                ? ""
                                                : "; that changes the meaning of "
                                                        + (dependent.size() == 1 ? "rule " : "rules ") + named)));
    }
}
