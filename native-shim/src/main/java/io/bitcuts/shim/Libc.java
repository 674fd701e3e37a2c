package io.bitcuts.shim;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.invoke.MethodHandle;

/** Calls functions of the C library, off the packet path. */
public final class Libc {
    private Libc() {}

    public static MethodHandle function(String name, FunctionDescriptor descriptor, Linker.Option... options) {
        Linker linker = Linker.nativeLinker();
        return linker.downcallHandle(linker.defaultLookup().findOrThrow(name), descriptor, options);
    }

    /** Calls a function that returns an int. */
    public static int call(MethodHandle function, Object... arguments) {
        return (int) invoke(function, arguments);
    }

    public static Object invoke(MethodHandle function, Object... arguments) {
        try {
            return function.invokeWithArguments(arguments);
        } catch (Throwable failure) {
            throw new IllegalStateException("a call to the C library failed", failure);
        }
    }
}
