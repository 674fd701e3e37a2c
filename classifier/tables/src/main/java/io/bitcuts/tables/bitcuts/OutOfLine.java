package io.bitcuts.tables.bitcuts;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.util.Arrays;

/**
 * Has C2 compile each step of a lookup alone. Inlined into one method they use up its limit, and the vector code and
 * memory accesses that are left over run as calls, at a third of the rate. The launcher forbids that inlining with
 * flags. An embedder's JVM has none, so there each step is called through a handle that is no constant.
 */
final class OutOfLine implements Descent, LaneSteps {
    static final boolean NEEDED = !Boolean.getBoolean("bitcuts.inliningFlags");

    private final MethodHandle fromRoot;
    private final MethodHandle fromNodes;
    private final MethodHandle begin;
    private final MethodHandle atNodes;
    private final MethodHandle atBlocks;
    private final MethodHandle searchBlocks;
    private final MethodHandle settle;
    private final MethodHandle finish;

    OutOfLine(Descent descent, LaneSteps lanes) {
        fromRoot = bind(Descent.class, descent, "fromRoot");
        fromNodes = bind(Descent.class, descent, "fromNodes");
        begin = bind(LaneSteps.class, lanes, "begin");
        atNodes = bind(LaneSteps.class, lanes, "atNodes");
        atBlocks = bind(LaneSteps.class, lanes, "atBlocks");
        searchBlocks = bind(LaneSteps.class, lanes, "searchBlocks");
        settle = bind(LaneSteps.class, lanes, "settle");
        finish = bind(LaneSteps.class, lanes, "finish");
    }

    private static <T> MethodHandle bind(Class<T> type, T receiver, String name) {
        Method step = Arrays.stream(type.getMethods())
                .filter(method -> method.getName().equals(name))
                .findFirst()
                .orElseThrow();
        try {
            return MethodHandles.lookup().unreflect(step).bindTo(receiver);
        } catch (IllegalAccessException impossible) {
            throw new LinkageError("cannot reach " + step, impossible);
        }
    }

    private static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return thrown instanceof RuntimeException failure ? failure : new IllegalStateException(thrown);
    }

    @Override
    public void fromRoot(long root, long[] masks, long burst, long keys) {
        try {
            fromRoot.invokeExact(root, masks, burst, keys);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public void fromNodes(long table, long burst, long keys) {
        try {
            fromNodes.invokeExact(table, burst, keys);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public void begin(long burst, long keys) {
        try {
            begin.invokeExact(burst, keys);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public long atNodes(long burst, long keys) {
        try {
            return (long) atNodes.invokeExact(burst, keys);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public long atBlocks(long burst, long keys) {
        try {
            return (long) atBlocks.invokeExact(burst, keys);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public void searchBlocks(long table, long burst, long keys) {
        try {
            searchBlocks.invokeExact(table, burst, keys);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public long settle(int tree, long burst, long keys) {
        try {
            return (long) settle.invokeExact(tree, burst, keys);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public void finish(long burst, int size, int[] matches) {
        try {
            finish.invokeExact(burst, size, matches);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }
}
