package io.bitcuts.tables.bitcuts;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Family;
import io.bitcuts.tables.key.Pext;
import io.bitcuts.tables.memory.VectorModule;
import io.bitcuts.tables.table.BuildOptions;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import jdk.incubator.vector.LongVector;

/** The ways to search a leaf. Each gives the same answers on any CPU, but is fast only on one that it suits. */
public enum Kernel {
    SCALAR(1),
    AVX2(4),
    AVX512(8);

    /** Names a kernel, as a build setting or a system property. */
    public static final String SETTING = "bitcuts.kernel";

    private static final String VARIABLE = "BITCUTS_KERNEL";

    private final int lanes;

    @SuppressWarnings("ImmutableEnumChecker") // A cache of stateless code, guarded by this.
    private final Map<Family, Steps> loaded = new EnumMap<>(Family.class);

    Kernel(int lanes) {
        this.lanes = lanes;
    }

    /** The kernel that the user named, or else the best for this CPU and JVM. */
    public static Kernel chosen(BuildOptions options) {
        String name = options.settings().getOrDefault(SETTING, System.getProperty(SETTING, System.getenv(VARIABLE)));
        if (name == null || name.isEmpty()) {
            int widest = VectorModule.PRESENT ? LongVector.SPECIES_PREFERRED.length() : 1;
            return widest >= AVX512.lanes ? AVX512 : widest >= AVX2.lanes ? AVX2 : SCALAR;
        }
        Kernel named = Arrays.stream(values())
                .filter(kernel -> kernel.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(
                        () -> new InputException("unknown kernel '" + name + "'; choose from scalar, avx2, avx512"));
        if (named != SCALAR && !VectorModule.PRESENT) {
            throw new InputException("the " + named + " kernel needs the JVM flag --add-modules=jdk.incubator.vector");
        }
        return named;
    }

    synchronized Steps steps(Family family) {
        return loaded.computeIfAbsent(family, absent -> load(family.words()));
    }

    private Steps load(int words) {
        Descent descent =
                Specializer.instantiate(Pext.IS_FAST ? "PextDescent" : "BytewiseDescent", Descent.class, words, lanes);
        LaneSteps laneSteps = this == SCALAR
                ? new ScalarSteps(words)
                : Specializer.instantiate("VectorSteps", LaneSteps.class, words, lanes);
        if (!OutOfLine.NEEDED) {
            return new Steps(descent, laneSteps);
        }
        OutOfLine both = new OutOfLine(descent, laneSteps);
        return new Steps(both, both);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    record Steps(Descent descent, LaneSteps lanes) {}
}
