package io.bitcuts.ports.dpdk;

import static io.bitcuts.ports.host.Finding.failed;
import static io.bitcuts.ports.host.Finding.ok;

import io.bitcuts.ports.host.Finding;
import io.bitcuts.ports.host.KernelFiles;
import io.bitcuts.text.Units;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What a PCI device that is bound to VFIO needs. */
record VfioChecks(KernelFiles files, DpdkSpec spec) {
    static final String DRIVER = "vfio-pci";
    static final String ENTRY_LIMIT = "sys/module/vfio_iommu_type1/parameters/dma_entry_limit";

    /** The kernel hands out a group only if none of its devices has a driver that does DMA. */
    private static final Set<String> HARMLESS_DRIVERS = Set.of(DRIVER, "pci-stub", "pcieport");

    private static final long USUAL_ENTRY_LIMIT = 65_535;

    Optional<String> group() {
        return files.linkName(spec.sysfsFolder() + "/iommu_group");
    }

    boolean withoutIommu() {
        return files.text("sys/module/vfio/parameters/enable_unsafe_noiommu_mode")
                .equals("Y");
    }

    Finding access() {
        return Files.isWritable(files.path(groupFile()))
                ? ok("privileges", "/" + groupFile() + " is open to this process")
                : failed(
                        "privileges",
                        "this process cannot open /" + groupFile(),
                        DpdkChecks.SUDO + ", or: sudo chown $USER /" + groupFile());
    }

    private String groupFile() {
        String plain = "dev/vfio/" + group().orElse("");
        return Files.exists(files.path(plain)) ? plain : "dev/vfio/noiommu-" + group().orElse("");
    }

    /** A group belongs to one process at a time, with all of its devices. */
    Finding availability() {
        String name = "IOMMU group " + group().orElse("");
        List<String> held = files.names(spec.sysfsFolder() + "/iommu_group/devices").stream()
                .filter(device -> !HARMLESS_DRIVERS.contains(files.linkName("sys/bus/pci/devices/" + device + "/driver")
                        .orElse(DRIVER)))
                .toList();
        if (!held.isEmpty()) {
            String devices = String.join(" ", held);
            return failed(
                    "VFIO group",
                    name + " also holds " + devices + ", which the kernel drives",
                    "move the card to another slot, or if the host can spare them: sudo dpdk-devbind.py --bind=vfio-pci "
                            + devices);
        }
        return holder().map(process -> failed("VFIO group", name + " is in use by " + process, "stop that program"))
                .or(() -> refusal()
                        .map(reason -> failed(
                                "VFIO group",
                                name + " does not open (" + reason + ")",
                                "stop the program that uses it, which this shows: sudo fuser -v /" + groupFile())))
                .orElse(ok("VFIO group", name + " is free"));
    }

    private Optional<String> holder() {
        return files.names("proc").stream()
                .filter(process -> process.matches("[0-9]+"))
                .filter(process -> files.names("proc/" + process + "/fd").stream()
                        .anyMatch(descriptor -> isGroupFile("proc/" + process + "/fd/" + descriptor)))
                .map(process -> "process " + process + " (" + files.text("proc/" + process + "/comm") + ")")
                .findFirst();
    }

    private boolean isGroupFile(String link) {
        try {
            return Files.readSymbolicLink(files.path(link)).endsWith(groupFile());
        } catch (IOException closed) {
            return false;
        }
    }

    /** Tells of a holder that /proc hides: another user's, or one outside this container. */
    private Optional<String> refusal() {
        if (access().fails()) {
            return Optional.empty();
        }
        try (FileChannel _ = FileChannel.open(files.path(groupFile()), StandardOpenOption.WRITE)) {
            return Optional.empty();
        } catch (IOException refused) {
            return Optional.of(
                    String.valueOf(refused instanceof FileSystemException known ? known.getReason() : refused));
        }
    }

    Finding lockedMemory(long neededBytes) {
        String need = "VFIO locks up to " + Units.formatBytes(neededBytes) + " for all DPDK ports together";
        return files.lockableBytes() >= neededBytes
                ? ok("locked memory", need)
                : failed(
                        "locked memory",
                        need + ", and the limit is " + Units.formatBytes(files.lockableBytes()),
                        KernelFiles.LIFT_LOCKED_MEMORY);
    }

    /** For a DPDK that maps each small page for DMA by itself. */
    Finding dmaEntries(long neededBytes) {
        long pages = Math.ceilDiv(neededBytes, DpdkMemory.MEBIBYTE) * DpdkMemory.MEBIBYTE / DpdkMemory.PAGE_BYTES;
        long limit = files.number(ENTRY_LIMIT, USUAL_ENTRY_LIMIT);
        String need = "without hugepages DPDK maps " + pages + " pages, and VFIO allows " + limit;
        return pages <= limit
                ? ok("DMA entries", need)
                : failed(
                        "DMA entries",
                        need,
                        "reserve hugepages, or: echo " + 2 * pages + " | sudo tee /" + ENTRY_LIMIT);
    }
}
