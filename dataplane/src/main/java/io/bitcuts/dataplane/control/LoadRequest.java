package io.bitcuts.dataplane.control;

import io.bitcuts.dataplane.http.Request;
import io.bitcuts.dataplane.rules.RuleSettings;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.files.DirectionOptions;
import io.bitcuts.rules.files.DirectionReader;
import io.bitcuts.rules.files.StoredRuleFile;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.text.Limits;
import io.bitcuts.rules.text.TextLines;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the body of {@code PUT /v1/rules}. It is for both directions if the dataplane takes both from one file, or if
 * the request says what the reverse direction gets; otherwise it is for the one that the request names.
 */
final class LoadRequest {
    static final String NAME = "name";
    static final String REVERSE = "reverse";
    static final String INTERFACES = "interfaces";
    static final String REVERSE_NAME = "reverse-name";
    /** How many bytes at the end of the body are a second file, for the reverse direction. */
    static final String REVERSE_BYTES = "reverse-bytes";

    static final List<String> PARAMETERS = Stream.concat(
                    LoadParameters.NAMES.stream(), Stream.of(NAME, REVERSE, INTERFACES, REVERSE_NAME, REVERSE_BYTES))
            .toList();

    private final Map<String, String> query;
    private final byte[] body;
    private final RuleSettings settings;
    private final int reverseBytes;
    private final boolean saysReverse;

    LoadRequest(Request request, RuleSettings settings) {
        this.query = request.query();
        this.body = request.body();
        this.settings = settings;
        this.reverseBytes = Numbers.parseInt(query.getOrDefault(REVERSE_BYTES, "0"), body.length, REVERSE_BYTES);
        this.saysReverse = query.containsKey(REVERSE) || query.containsKey(REVERSE_BYTES);
    }

    /** {@code shared} says whether the running rules serve both directions. */
    Map<Direction, RuleSet> read(@Nullable Direction only, boolean shared) {
        DirectionOptions directions = directions();
        if (only != null && query.containsKey(REVERSE_BYTES)) {
            throw new InputException("--reverse-rules loads both directions, so it does not go with --direction");
        }
        DirectionReader reader = reader(LoadParameters.read(query), directions, only);
        try (StoredRuleFile file = file(NAME, 0, body.length - reverseBytes)) {
            if (only != null) {
                return Map.of(only, reader.read(file, only));
            }
            if (query.containsKey(REVERSE_BYTES)) {
                try (StoredRuleFile second = file(REVERSE_NAME, body.length - reverseBytes, reverseBytes)) {
                    return both(Directions.of(
                            reader.read(file, Direction.FORWARD), reader.read(second, Direction.REVERSE)));
                }
            }
            // A listing is what one direction's rules were printed as, so it must not replace the other's.
            boolean forBoth = directions.shared()
                    ? saysReverse && !shared
                    : saysReverse || directions.oneFile() && !file.isListing();
            return forBoth ? both(reader.read(file)) : Map.of(Direction.FORWARD, reader.read(file, Direction.FORWARD));
        }
    }

    private DirectionOptions directions() {
        DirectionOptions own = settings.directions();
        String names = query.get(INTERFACES);
        List<String> interfaces = names == null ? own.interfaces() : List.of(names.split(",", -1));
        if (query.containsKey(REVERSE_BYTES)) {
            String name = query.getOrDefault(REVERSE, own.reverseFile() == null ? null : own.reverse());
            return new DirectionOptions(name, Path.of(REVERSE_NAME), interfaces);
        }
        return saysReverse
                ? new DirectionOptions(query.get(REVERSE), null, interfaces)
                : new DirectionOptions(own.reverse(), own.reverseFile(), interfaces);
    }

    /** With {@code --direction reverse}, the request's own list or chain is the one meant for that direction. */
    private DirectionReader reader(ReadOptions said, DirectionOptions directions, @Nullable Direction only) {
        String name = said.acl() != null ? said.acl() : said.chain();
        DirectionOptions chosen = only == Direction.REVERSE && name != null
                ? new DirectionOptions(name, null, directions.interfaces())
                : directions;
        return new DirectionReader(said.or(settings.read()), chosen, settings.defaultAction(), null);
    }

    private StoredRuleFile file(String nameParameter, int offset, int length) {
        String name = query.getOrDefault(nameParameter, "the request");
        return new StoredRuleFile(
                TextLines.of(name, new ByteArrayInputStream(body, offset, length), Limits.MAX_UNPACKED_BYTES));
    }

    private static Map<Direction, RuleSet> both(Directions<RuleSet> rules) {
        return new EnumMap<>(Map.of(Direction.FORWARD, rules.forward(), Direction.REVERSE, rules.reverse()));
    }
}
