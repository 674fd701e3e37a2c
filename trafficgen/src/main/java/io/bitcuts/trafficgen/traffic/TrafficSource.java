package io.bitcuts.trafficgen.traffic;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.tables.leaves.BadCase;
import io.bitcuts.tables.leaves.DrawnHeaders;
import io.bitcuts.tables.leaves.RealHeaders;
import io.bitcuts.tables.policy.CompiledPolicy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/** Traffic as {@code --traffic} names it: one of {@link #NAMES}, or a leaf file, trace or capture. */
public record TrafficSource(String text) {
    public static final String BAD_CASE = "bad-case";
    public static final String WORST_CASE = "worst-case";
    public static final String RULES = "rules";
    public static final String RANDOM = "random";
    public static final List<String> NAMES = List.of(BAD_CASE, WORST_CASE, RULES, RANDOM);

    private static final int DRAWN_HEADERS = 65_536;
    /** One header for each leaf of a small table would be a handful of flows, and would try few of its rules. */
    private static final int LEAST_BAD_CASE_HEADERS = 1024;

    /** Refuses text that is neither a name nor a file. A name wins over a file of that name. */
    public static TrafficSource parse(String text) {
        String name = text.toLowerCase(Locale.ROOT);
        if (NAMES.contains(name)) {
            return new TrafficSource(name);
        }
        if (text.isEmpty() || text.indexOf('\0') >= 0 || !Files.exists(Path.of(text))) {
            throw new InputException("traffic '" + text + "' is no file, and none of " + String.join(", ", NAMES));
        }
        return new TrafficSource(text);
    }

    /** The name for reports. */
    public String name() {
        Path file = Path.of(text).getFileName();
        return file == null ? text : file.toString();
    }

    /**
     * Chooses the headers.
     *
     * @param policy the device's tables; asked at most once, only for traffic that aims at leaves, and not closed
     */
    public Traffic load(RuleSet rules, Supplier<CompiledPolicy> policy, TrafficOptions options) {
        RealHeaders real = options.protocols();
        int drawn = Math.max(DRAWN_HEADERS, rules.rules().size());
        Headers headers = switch (text) {
            case BAD_CASE -> Headers.of(badCase(policy.get(), options));
            case WORST_CASE -> Headers.of(badCase(policy.get(), options).worstCase());
            case RULES -> Headers.of(DrawnHeaders.insideRules(rules, real, drawn, options.seed()));
            case RANDOM -> Headers.of(DrawnHeaders.random(rules, real, DRAWN_HEADERS, options.seed()));
            default -> HeaderFiles.read(Path.of(text));
        };
        List<String> notes = new ArrayList<>(headers.notes());
        List<Key> keys = sendable(headers.keys(), options, notes);
        if (keys.isEmpty()) {
            notes.addFirst("traffic " + text + " has no header that can be sent");
            throw new InputException(String.join("; ", notes));
        }
        return Traffic.of(name(), rules, keys, options.seed())
                .withOrigin(headers.leaves(), headers.unreachableLeaves(), notes);
    }

    /** Whether the headers are made for the rules, and not read from a file. */
    public boolean generated() {
        return NAMES.contains(text);
    }

    private static BadCase badCase(CompiledPolicy policy, TrafficOptions options) {
        BadCase single = BadCase.of(policy, options.protocols(), 1, options.seed());
        int reached = single.headers().size();
        if (reached == 0 || reached >= LEAST_BAD_CASE_HEADERS) {
            return single;
        }
        return BadCase.of(policy, options.protocols(), Math.ceilDiv(LEAST_BAD_CASE_HEADERS, reached), options.seed());
    }

    private static List<Key> sendable(List<Key> keys, TrafficOptions options, List<String> notes) {
        List<Key> kept = new ArrayList<>(keys.size());
        int otherProtocol = 0;
        int unroutable = 0;
        int changed = 0;
        for (Key key : keys) {
            Key real = options.protocols().nearest(key);
            if (real == null) {
                otherProtocol++;
            } else if (options.routableOnly() && !RealHeaders.routable(real)) {
                unroutable++;
            } else {
                changed += real.equals(key) ? 0 : 1;
                kept.add(real);
            }
        }
        String unfit = options.protocols() == RealHeaders.ANY
                ? "an IPv6 extension header as their protocol"
                : "another protocol than " + options.protocols();
        note(notes, otherProtocol, "left out for having " + unfit);
        note(notes, unroutable, "left out for addresses that routers do not forward");
        note(notes, changed, "sent without the ports or flags that their protocol cannot carry");
        return kept;
    }

    private static void note(List<String> notes, int headers, String what) {
        if (headers > 0) {
            notes.add("headers " + what + ": " + headers);
        }
    }

    @Override
    public String toString() {
        return text;
    }
}
