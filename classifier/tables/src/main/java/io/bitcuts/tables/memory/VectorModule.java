package io.bitcuts.tables.memory;

/** Finds the Vector API, which is an incubator module and so absent unless asked for. */
public final class VectorModule {
    private static final String NAME = "jdk.incubator.vector";
    private static final String LOADER_PACKAGE = "jdk.internal.module";

    public static final boolean PRESENT = ModuleLayer.boot().findModule(NAME).isPresent() || loadNow();

    private VectorModule() {}

    /** The launcher allows this, because {@code --add-modules} would print a warning at each start. */
    private static boolean loadNow() {
        if (!Object.class.getModule().isExported(LOADER_PACKAGE, VectorModule.class.getModule())) {
            return false;
        }
        try {
            Class.forName(LOADER_PACKAGE + ".Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, NAME);
            return true;
        } catch (ReflectiveOperationException absent) {
            return false;
        }
    }
}
