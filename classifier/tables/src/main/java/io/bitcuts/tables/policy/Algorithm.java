package io.bitcuts.tables.policy;

import io.bitcuts.rules.InputException;
import io.bitcuts.tables.bitcuts.BitCutsBuilder;
import io.bitcuts.tables.linear.LinearTable;
import io.bitcuts.tables.table.TableBuilder;
import java.util.List;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A classification algorithm, under the name that users give it. */
public record Algorithm(String name, Supplier<TableBuilder> builders) {
    public static final Algorithm BITCUTS = new Algorithm("bitcuts", BitCutsBuilder::new);
    public static final Algorithm LINEAR = new Algorithm("linear", () -> LinearTable::new);

    /** A service through which another module adds algorithms. */
    public interface Provider {
        List<Algorithm> algorithms();
    }

    /** The default first, and the linear scan last. */
    public static List<Algorithm> all() {
        Stream<Algorithm> provided = ServiceLoader.load(Provider.class, Algorithm.class.getClassLoader()).stream()
                .flatMap(provider -> provider.get().algorithms().stream());
        return Stream.concat(Stream.concat(Stream.of(BITCUTS), provided), Stream.of(LINEAR))
                .toList();
    }

    public static Algorithm named(String name) {
        List<Algorithm> known = name.equalsIgnoreCase(BITCUTS.name) ? List.of(BITCUTS) : all();
        return known.stream()
                .filter(algorithm -> algorithm.name.equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new InputException("unknown algorithm '" + name + "'; choose from "
                        + known.stream().map(Algorithm::name).collect(Collectors.joining(", "))));
    }

    public TableBuilder builder() {
        return builders.get();
    }

    @Override
    public String toString() {
        return name;
    }
}
