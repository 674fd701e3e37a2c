package io.bitcuts.cli.dataplane;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import io.bitcuts.cli.common.Converters;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.text.TextLines;
import io.bitcuts.text.Text;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** A TOML file whose keys are the names of {@link DataplaneFlags}, so that the two can never drift apart. */
final class ConfigFile {
    private static final long MAX_BYTES = 1_000_000;
    private static final int VERSION = 1;
    private static final int MOST_ERRORS = 20;

    private final Path file;
    private final String text;
    private final List<String> errors = new ArrayList<>();
    private final Set<String> seen = new HashSet<>();

    private ConfigFile(Path file) {
        this.file = file;
        this.text = TextLines.readAll(file, MAX_BYTES);
    }

    /** Sets each flag that the file has, unless it is {@code overridden}. The file's value is checked even then. */
    static void apply(Path file, DataplaneFlags flags, Predicate<String> overridden) {
        ConfigFile config = new ConfigFile(file);
        JsonNode root = config.parse();
        config.requireKnownVersion(root);
        List<String> arguments = new ArrayList<>();
        for (Map.Entry<String, JsonNode> pair : root.properties()) {
            String flag = flagOf(pair.getKey());
            if (!flag.equals("--version") && config.errors.size() < MOST_ERRORS) {
                List<String> own = config.checkedArguments(pair.getKey(), pair.getValue(), overridden.test(flag));
                arguments.addAll(overridden.test(flag) ? List.of() : own);
            }
        }
        if (!config.errors.isEmpty()) {
            throw new InputException(String.join("\n", config.errors));
        }
        parserOf(flags).parseArgs(arguments.toArray(String[]::new));
    }

    private JsonNode parse() {
        try {
            return new TomlMapper().readTree(text);
        } catch (JacksonException bad) {
            JsonLocation place = bad.getLocation();
            String line = place == null || place.getLineNr() < 1 ? "" : ":" + place.getLineNr();
            String cause =
                    String.valueOf(bad.getOriginalMessage()).lines().findFirst().orElse("");
            throw new InputException(file + line + ": not TOML (" + Text.printable(cause)
                    + "); write key = \"value\", or name a rule file with --rules");
        }
    }

    private void requireKnownVersion(JsonNode root) {
        for (Map.Entry<String, JsonNode> pair : root.properties()) {
            if (flagOf(pair.getKey()).equals("--version")
                    && !pair.getValue().asText().equals("" + VERSION)) {
                throw new InputException(place(pair.getKey()) + "this release reads version " + VERSION + ", not "
                        + Text.printable(pair.getValue().toString()));
            }
        }
    }

    private static String flagOf(String key) {
        return "--" + key.toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static CommandLine parserOf(DataplaneFlags flags) {
        CommandLine parser = new CommandLine(flags);
        Converters.register(parser);
        return parser.setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
    }

    private List<String> checkedArguments(String key, JsonNode value, boolean overridden) {
        DataplaneFlags alone = new DataplaneFlags();
        CommandLine parser = parserOf(alone);
        OptionSpec option = parser.getCommandSpec().optionsMap().get(flagOf(key));
        try {
            if (option == null || value.isObject() && !option.typeInfo().isMap()) {
                throw new InputException(unknown(key, value, parser));
            }
            if (!seen.add(option.longestName())) {
                throw new InputException(key + " is given twice");
            }
            List<String> arguments = values(option, value).stream()
                    .map(each -> option.longestName() + "=" + each)
                    .toList();
            parser.parseArgs(arguments.toArray(String[]::new));
            // A flag may override cores that this host lacks.
            if (!overridden) {
                alone.settings(new PrintWriter(Writer.nullWriter()));
            }
            return arguments;
        } catch (InputException | ParameterException | InvalidPathException bad) {
            String cause = String.valueOf(bad.getMessage()).replace("option '--", "'");
            errors.add(place(key) + Text.printable(cause));
            return List.of();
        }
    }

    private static String unknown(String key, JsonNode value, CommandLine parser) {
        if (value.isObject()) {
            return "[" + key + "]: the file has no sections; each key is a flag of 'bitcuts dataplane --help'";
        }
        List<String> known = new ArrayList<>(List.of("version"));
        parser.getCommandSpec()
                .options()
                .forEach(option -> known.add(option.longestName().substring(2)));
        return "unknown key '" + key + "'; "
                + Spelling.nearest(flagOf(key).substring(2), known)
                        .map(near -> "did you mean '" + near + "'?")
                        .orElse("each key is a flag of 'bitcuts dataplane --help'");
    }

    private List<String> values(OptionSpec option, JsonNode value) {
        if (value.isObject()) {
            return assignments("", value);
        }
        List<JsonNode> items = value.isArray() ? value.valueStream().toList() : List.of(value);
        if (items.stream().anyMatch(item -> !item.isValueNode() || item.asText().isEmpty())) {
            throw new InputException(option.longestName().substring(2) + " has an empty or nested value");
        }
        List<String> texts = items.stream().map(JsonNode::asText).toList();
        if (option.longestName().equals("--cores")) {
            return List.of(String.join(",", texts));
        }
        if (value.isArray() && !option.isMultiValue()) {
            throw new InputException(option.longestName().substring(2) + " takes one value, not a list");
        }
        return option.type() == Path.class
                ? List.of(file.resolveSibling(texts.getFirst()).toString())
                : texts;
    }

    /** TOML reads a dotted name, such as an algorithm's option has, as nested tables. */
    private static List<String> assignments(String name, JsonNode value) {
        if (!value.isObject()) {
            return List.of(name + "=" + value.asText());
        }
        return value.propertyStream()
                .flatMap(pair ->
                        assignments((name.isEmpty() ? "" : name + ".") + pair.getKey(), pair.getValue()).stream())
                .toList();
    }

    /** The TOML reader keeps no positions, so the key's line is searched for. */
    private String place(String key) {
        Pattern start = Pattern.compile("^[\\s\\[\"']*" + Pattern.quote(key) + "[\"']?\\s*[=.\\]]");
        List<String> lines = text.lines().toList();
        return IntStream.range(0, lines.size())
                .filter(index -> start.matcher(lines.get(index)).find())
                .mapToObj(index -> file + ":" + (index + 1) + ": ")
                .findFirst()
                .orElse(file + ": ");
    }
}
