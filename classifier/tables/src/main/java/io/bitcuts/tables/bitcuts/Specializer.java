package io.bitcuts.tables.bitcuts;

import java.io.IOException;
import java.io.InputStream;
import java.lang.constant.ConstantDescs;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.Objects;

/**
 * Loads a class once for each set of constants. The JIT unrolls over a key's words and emits vector instructions only
 * where those counts are static finals, and a copy per family also keeps IPv6 out of IPv4's profile.
 */
final class Specializer {
    private Specializer() {}

    /** An instance of a fresh copy of a class in this package, named so that the original is never loaded. */
    static <T> T instantiate(String className, Class<T> type, Integer... constants) {
        try (InputStream code = Objects.requireNonNull(Specializer.class.getResourceAsStream(className + ".class"))) {
            Class<?> copy = MethodHandles.lookup()
                    .defineHiddenClassWithClassData(code.readAllBytes(), List.of(constants), true)
                    .lookupClass();
            return type.cast(copy.getDeclaredConstructor().newInstance());
        } catch (IOException | ReflectiveOperationException failure) {
            throw new IllegalStateException("cannot load " + className, failure);
        }
    }

    /** For a specialised class's initialiser: one of the constants of this copy. */
    static int constant(MethodHandles.Lookup copy, int index) {
        try {
            return MethodHandles.classDataAt(copy, ConstantDescs.DEFAULT_NAME, int.class, index);
        } catch (IllegalAccessException failure) {
            throw new IllegalStateException(failure);
        }
    }
}
