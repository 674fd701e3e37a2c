package io.bitcuts.dataplane.jvm;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.bitcuts.shim.HostException;
import io.bitcuts.shim.Libc;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Handles signals until closed. A shutdown hook could neither take SIGHUP nor choose the exit status. It reaches
 * sun.misc.Signal by reflection, since javac's warning about naming that class cannot be switched off.
 */
public final class Signals implements AutoCloseable {
    private static final MethodHandle SIGNAL =
            Libc.function("signal", FunctionDescriptor.of(JAVA_LONG, JAVA_INT, JAVA_LONG));

    private final Map<Object, Object> earlierHandlers = new LinkedHashMap<>();

    /** Runs an action, on a thread of its own, for each signal of a name such as {@code TERM}. */
    public void on(String name, Runnable action) {
        try {
            Class<?> signalType = Class.forName("sun.misc.Signal");
            Object signal = signalType.getConstructor(String.class).newInstance(name);
            MethodHandle run = MethodHandles.publicLookup()
                    .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                    .bindTo(action);
            Object handler = MethodHandleProxies.asInterfaceInstance(
                    Class.forName("sun.misc.SignalHandler"), MethodHandles.dropArguments(run, 0, signalType));
            Object earlier = handle(signal, handler);
            if (earlier.equals(
                    Class.forName("sun.misc.SignalHandler").getField("SIG_IGN").get(null))) {
                // The JVM leaves alone a signal that the launcher, nohup or a shell's '&' had set to be ignored.
                // The default action would be fatal until our handler is in place, so a harmless function stands in.
                long harmless = Linker.nativeLinker()
                        .defaultLookup()
                        .findOrThrow("getpid")
                        .address();
                Libc.invoke(SIGNAL, signalType.getMethod("getNumber").invoke(signal), harmless);
                handle(signal, handler);
            }
            earlierHandlers.put(signal, earlier);
        } catch (ReflectiveOperationException failure) {
            throw new HostException("this JVM does not let BitCuts handle SIG" + name, failure);
        }
    }

    private static Object handle(Object signal, Object handler) throws ReflectiveOperationException {
        Method handle =
                signal.getClass().getMethod("handle", signal.getClass(), Class.forName("sun.misc.SignalHandler"));
        return handle.invoke(null, signal, handler);
    }

    @Override
    public void close() throws ReflectiveOperationException {
        for (Map.Entry<Object, Object> earlier : earlierHandlers.entrySet()) {
            handle(earlier.getKey(), earlier.getValue());
        }
    }
}
