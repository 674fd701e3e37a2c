package io.bitcuts.algorithms.common;

import io.bitcuts.rules.InputException;
import io.bitcuts.tables.table.BuildOptions;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The settings of one algorithm, which users write as {@code ALGORITHM.NAME=VALUE}. Other prefixes are left alone. */
public final class AlgorithmSettings {
    private final String prefix;
    private final Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    /** Refuses a setting under this algorithm's prefix that is not among {@code names}. */
    public AlgorithmSettings(String algorithm, BuildOptions options, String... names) {
        this.prefix = algorithm + ".";
        options.settings().forEach((fullName, value) -> {
            if (fullName.regionMatches(true, 0, prefix, 0, prefix.length())) {
                String name = fullName.substring(prefix.length());
                if (List.of(names).stream().noneMatch(name::equalsIgnoreCase)) {
                    String known = names.length == 0 ? "none" : prefix + String.join(", " + prefix, names);
                    throw new InputException("unknown setting '" + fullName + "'; " + algorithm + " has " + known);
                }
                values.put(name, value);
            }
        });
    }

    /** For an algorithm without settings. */
    public static void requireNone(String algorithm, BuildOptions options) {
        new AlgorithmSettings(algorithm, options);
    }

    public Optional<String> text(String name) {
        return Optional.ofNullable(values.get(name));
    }

    /** One of the lower-case {@code choices}, of which the first is the default. */
    public String choice(String name, String... choices) {
        String value = text(name).orElse(choices[0]).strip().toLowerCase(Locale.ROOT);
        if (!List.of(choices).contains(value)) {
            throw bad(name, String.join(" or ", choices));
        }
        return value;
    }

    public boolean isOn(String name, boolean byDefault) {
        return (byDefault ? choice(name, "on", "off") : choice(name, "off", "on")).equals("on");
    }

    public int integer(String name, int byDefault, int least, int most) {
        String wanted = "a whole number from " + least + " to " + most;
        try {
            int value = text(name).map(String::strip).map(Integer::parseInt).orElse(byDefault);
            if (value < least || value > most) {
                throw bad(name, wanted);
            }
            return value;
        } catch (NumberFormatException notANumber) {
            throw bad(name, wanted);
        }
    }

    public double number(String name, double byDefault, double least, double most) {
        String wanted = "a number from " + least + " to " + most;
        try {
            double value = text(name).map(Double::parseDouble).orElse(byDefault);
            if (!(value >= least && value <= most)) {
                throw bad(name, wanted);
            }
            return value;
        } catch (NumberFormatException notANumber) {
            throw bad(name, wanted);
        }
    }

    private InputException bad(String name, String wanted) {
        return new InputException(prefix + name + " must be " + wanted + ", not '" + values.get(name) + "'");
    }
}
