package io.bitcuts.dataplane.jvm;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.VMOption;
import java.lang.management.ManagementFactory;
import java.util.Set;

/**
 * Asks the collector to keep the heap near what the rules need. Left alone, ZGC spreads garbage over gigabytes before
 * it collects, and every edit then waits for the kernel to supply fresh pages.
 */
public final class HeapTarget {
    private static final String OPTION = "SoftMaxHeapSize";

    /** Less would mean more collections, and each of them pauses the workers three times. */
    private static final long BASE_BYTES = 448L << 20;

    /** Room for two revisions and a build. The heap may still grow past the target. */
    private static final long BYTES_PER_RULE = 4_000;

    private static final Set<VMOption.Origin> NOT_THE_USERS =
            Set.of(VMOption.Origin.DEFAULT, VMOption.Origin.ERGONOMIC, VMOption.Origin.MANAGEMENT);

    private HeapTarget() {}

    static HotSpotDiagnosticMXBean jvm() {
        return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    }

    public static void fit(int rules) {
        HotSpotDiagnosticMXBean jvm = jvm();
        if (NOT_THE_USERS.contains(jvm.getVMOption(OPTION).getOrigin())) {
            long bytes = Math.min(
                    BASE_BYTES + rules * BYTES_PER_RULE, Runtime.getRuntime().maxMemory());
            jvm.setVMOption(OPTION, Long.toString(bytes));
        }
    }
}
