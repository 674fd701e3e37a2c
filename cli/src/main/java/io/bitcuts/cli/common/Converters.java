package io.bitcuts.cli.common;

import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.text.Units;
import java.time.Duration;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads option values of our own types. */
public final class Converters {
    private Converters() {}

    public static void register(CommandLine line) {
        line.registerConverter(Algorithm.class, converter(Algorithm::named));
        line.registerConverter(Direction.class, converter(Direction::named));
        line.registerConverter(Duration.class, converter(Units::duration));
        line.registerConverter(PortSpec.class, converter(PortSpec::parse));
    }

    /** Wraps a parser so that its refusal is reported with the option's name. */
    public static <T> ITypeConverter<T> converter(Function<String, T> parser) {
        return text -> {
            try {
                return parser.apply(text);
            } catch (InputException bad) {
                throw new TypeConversionException(bad.getMessage());
            }
        };
    }
}
