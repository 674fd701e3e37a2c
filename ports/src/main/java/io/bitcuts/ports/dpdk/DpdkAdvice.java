package io.bitcuts.ports.dpdk;

import io.bitcuts.ports.host.KernelFiles;
import io.bitcuts.shim.ShimException;
import java.util.List;

/** What to do about a failure of DPDK's. Its return codes seldom name the cause, so this goes by its log's words. */
final class DpdkAdvice {
    private static final String LOOK_CLOSER =
            "'bitcuts doctor PORT' checks the host, and the EAL argument --log-level=debug shows DPDK's log";

    private DpdkAdvice() {}

    /** For a device that DPDK did not take. */
    static String forDevice(String failure) {
        if (failure.matches(".*DMA remapping.*(No space left|error 28).*")) {
            return "VFIO has run out of DMA entries: reserve hugepages, or raise /" + VfioChecks.ENTRY_LIMIT;
        }
        if (failure.matches(".*DMA remapping.*(Cannot allocate memory|error 12).*")) {
            return "VFIO cannot lock DPDK's memory: " + KernelFiles.LIFT_LOCKED_MEMORY;
        }
        if (failure.contains("DMA")) {
            return "the IOMMU refused DPDK's memory, and the kernel's log (dmesg) says why";
        }
        if (failure.contains("busy")) {
            return "another program has the device, and 'bitcuts doctor PORT' names it";
        }
        if (failure.contains("ice_load_pkg") || failure.contains("DDP")) {
            return "the device needs a sound DDP package in /lib/firmware/intel/ice/ddp/ice.pkg";
        }
        if (failure.matches(".*(VFIO|vfio|IOMMU).*")) {
            return LOOK_CLOSER;
        }
        return "check its name and arguments, and that its driver is installed: apt-cache search librte-net";
    }

    /** For ports that did not start. */
    static String forStart(List<DpdkSpec> specs, int errno) {
        if (errno == ShimException.ENOMEM) {
            return "reserve more hugepages, or give a smaller ring";
        }
        if (specs.stream().anyMatch(spec -> spec.memif() && !spec.waitsForPeer())) {
            return "a memif client needs its server to be running, on the same socket";
        }
        return specs.stream().anyMatch(DpdkSpec::waitsForPeer)
                ? "check that no other memif server has that socket"
                : LOOK_CLOSER;
    }
}
