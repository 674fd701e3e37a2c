package io.bitcuts.ports.dpdk;

import static io.bitcuts.ports.host.Finding.failed;
import static io.bitcuts.ports.host.Finding.ok;
import static io.bitcuts.ports.host.Finding.warning;

import io.bitcuts.ports.host.Finding;
import io.bitcuts.ports.host.InterfaceGuard;
import io.bitcuts.ports.host.KernelFiles;
import io.bitcuts.ports.host.KernelFiles.Capability;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.shim.ShimLibrary;
import io.bitcuts.text.Units;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What a DPDK port needs of the host. No check changes anything or starts DPDK. */
public record DpdkChecks(KernelFiles files) {
    public static final DpdkChecks HOST = new DpdkChecks(KernelFiles.HOST);

    private static final String VFIO = "vfio-pci";
    private static final Set<String> UIO_DRIVERS = Set.of("uio_pci_generic", "igb_uio");
    /** DPDK shares these devices with their kernel driver, which stays bound. */
    private static final Set<String> SHARING_DRIVERS = Set.of("mlx4_core", "mlx5_core");

    private static final String SUDO = "run the command with sudo";
    private static final long ANY_NODE = -1;
    private static final long ADVISED_BYTES = 1L << 30;

    /** The checks that hold for any device. */
    public List<Finding> ofHost() {
        return List.of(Finding.of(ShimLibrary.DPDK), hugepages(ADVISED_BYTES / 8, ANY_NODE, false));
    }

    public List<Finding> of(PortSpec port, List<Integer> cpus) {
        DpdkSpec spec = DpdkSpec.of(port);
        long neededBytes = DpdkMemory.neededBytes(List.of(spec), cpus.size());
        List<Finding> findings = new ArrayList<>(List.of(Finding.of(ShimLibrary.DPDK)));
        List<String> interfaces = spec.kernelInterfaces(files);
        if (spec.pci()) {
            findings.addAll(ofPciDevice(spec, neededBytes, cpus));
        } else {
            findings.add(hugepages(neededBytes, ANY_NODE, false));
            if (!interfaces.isEmpty() && !files.has(Capability.NET_RAW)) {
                findings.add(failed("privileges", "this process lacks CAP_NET_RAW", SUDO));
            }
        }
        interfaces.forEach(name -> findings.add(InterfaceGuard.check(name)));
        return findings;
    }

    private List<Finding> ofPciDevice(DpdkSpec spec, long neededBytes, List<Integer> cpus) {
        if (!Files.exists(files.path(spec.sysfsFolder()))) {
            return List.of(failed(
                    "device binding",
                    "there is no PCI device " + spec.name(),
                    "choose one from 'dpdk-devbind.py --status-dev net'"));
        }
        String driver = files.linkName(spec.sysfsFolder() + "/driver").orElse("no driver");
        long node = files.number(spec.sysfsFolder() + "/numa_node", ANY_NODE);
        List<Finding> findings = new ArrayList<>(List.of(binding(spec, driver)));
        if (driver.equals(VFIO)) {
            findings.addAll(List.of(vfioAccess(spec), lockedMemory(neededBytes)));
        } else if (!findings.getFirst().fails()) {
            // UIO needs physical addresses, which the kernel shows only to an administrator.
            Capability needed = UIO_DRIVERS.contains(driver) ? Capability.SYS_ADMIN : Capability.NET_RAW;
            findings.add(
                    files.has(needed)
                            ? ok("privileges", "enough for " + driver)
                            : failed("privileges", "this process lacks CAP_" + needed, SUDO));
        }
        boolean physicalAddresses = UIO_DRIVERS.contains(driver) || (driver.equals(VFIO) && withoutIommu());
        findings.add(hugepages(neededBytes, node, physicalAddresses));
        findings.add(locality(node, cpus));
        return findings;
    }

    private Finding binding(DpdkSpec spec, String driver) {
        if (driver.equals(VFIO) || UIO_DRIVERS.contains(driver) || SHARING_DRIVERS.contains(driver)) {
            return ok("device binding", spec.name() + " is bound to " + driver);
        }
        String bind = "sudo modprobe vfio-pci && sudo dpdk-devbind.py --bind=vfio-pci " + spec.name();
        boolean iommu = iommuGroup(spec).isPresent() || withoutIommu();
        return failed(
                "device binding",
                spec.name() + " is bound to " + driver + (iommu ? "" : ", and the IOMMU is off"),
                iommu ? bind : "boot with intel_iommu=on iommu=pt (on AMD, enable it in the firmware), then: " + bind);
    }

    private Optional<String> iommuGroup(DpdkSpec spec) {
        return files.linkName(spec.sysfsFolder() + "/iommu_group");
    }

    private boolean withoutIommu() {
        return files.text("sys/module/vfio/parameters/enable_unsafe_noiommu_mode")
                .equals("Y");
    }

    private Finding vfioAccess(DpdkSpec spec) {
        String group = iommuGroup(spec).orElse("");
        String plain = "dev/vfio/" + group;
        String file = Files.exists(files.path(plain)) ? plain : "dev/vfio/noiommu-" + group;
        return Files.isWritable(files.path(file))
                ? ok("privileges", "/" + file + " is open to this process")
                : failed("privileges", "this process cannot open /" + file, SUDO + ", or: sudo chown $USER /" + file);
    }

    private Finding lockedMemory(long neededBytes) {
        return files.lockableBytes() >= neededBytes
                ? ok("locked memory", "enough for " + Units.formatBytes(neededBytes))
                : failed(
                        "locked memory",
                        "VFIO locks up to " + Units.formatBytes(neededBytes) + ", and the limit is "
                                + Units.formatBytes(files.lockableBytes()),
                        KernelFiles.LIFT_LOCKED_MEMORY);
    }

    private Finding hugepages(long neededBytes, long node, boolean required) {
        long freeBytes = DpdkMemory.freeHugeBytes(files, node);
        String have = Units.formatBytes(freeBytes) + " free" + (node == ANY_NODE ? "" : " on node " + node);
        if (freeBytes >= neededBytes) {
            return ok("hugepages", have);
        }
        String pool = DpdkMemory.poolsOf(node) + "/hugepages-2048kB/nr_hugepages";
        long pages = files.number(pool, 0) + Math.max(neededBytes, ADVISED_BYTES) / (2 * DpdkMemory.MEBIBYTE) + 1;
        String remedy = "echo " + pages + " | sudo tee /" + pool;
        String lack = have + " in hugepages, short of " + Units.formatBytes(neededBytes);
        return required && DpdkMemory.freeHugeBytes(files) < neededBytes
                ? failed("hugepages", lack + ", and a device without an IOMMU needs them", remedy)
                : warning("hugepages", lack + ", so DPDK takes slower memory", remedy);
    }

    private Finding locality(long node, List<Integer> cpus) {
        String folder = "sys/devices/system/node/node" + node;
        List<Integer> far = cpus.stream()
                .filter(cpu -> node != ANY_NODE && !Files.exists(files.path(folder + "/cpu" + cpu)))
                .toList();
        return far.isEmpty()
                ? ok("NUMA", "the workers are near the device")
                : warning(
                        "NUMA",
                        "CPUs " + far + " are not on node " + node + " with the device",
                        "choose --cores among " + files.text(folder + "/cpulist"));
    }
}
