package io.bitcuts.ports.dpdk;

import static io.bitcuts.ports.host.Finding.failed;
import static io.bitcuts.ports.host.Finding.ok;
import static io.bitcuts.ports.host.Finding.warning;

import io.bitcuts.ports.host.DdpPackage;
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
import java.util.Set;
import java.util.function.IntSupplier;

/**
 * What a DPDK port needs of the host. No check changes anything or starts DPDK.
 *
 * @param releaseYear that of the DPDK in use, such as 24 for 24.11
 */
public record DpdkChecks(KernelFiles files, IntSupplier releaseYear) {
    public static final DpdkChecks HOST = new DpdkChecks(KernelFiles.HOST, Eal::releaseYear);

    static final String SUDO = "run the command with sudo";

    private static final String VFIO = VfioChecks.DRIVER;
    private static final Set<String> UIO_DRIVERS = Set.of("uio_pci_generic", "igb_uio");
    /** DPDK shares these devices with their kernel driver, which stays bound. */
    private static final Set<String> SHARING_DRIVERS = Set.of("mlx4_core", "mlx5_core");

    /** The PCI identifiers of the E810, E82x and E83x, which DPDK's ice driver serves. */
    private static final String INTEL_800_SERIES =
            "0x8086:0x(124[89ac-f]|126[1-35-7]|12d.|151d|159[1-39ab]|188[8a-e]|189.|579[c-f])";
    /** From 23.11 on, DPDK no longer joins neighbouring pages into one DMA mapping. */
    private static final int FIRST_YEAR_OF_SINGLE_PAGES = 23;

    private static final long ANY_NODE = -1;
    private static final long ADVISED_BYTES = 1L << 30;

    /** The checks that hold for any device. */
    public List<Finding> ofHost() {
        return List.of(Finding.of(ShimLibrary.DPDK), hugepages(ADVISED_BYTES / 8, ANY_NODE, false));
    }

    /** @param all the process's DPDK ports, whose memory adds up */
    public List<Finding> of(PortSpec port, List<PortSpec> all, List<Integer> cpus) {
        DpdkSpec spec = DpdkSpec.of(port, files);
        long neededBytes = DpdkMemory.neededBytes(
                all.stream().map(each -> DpdkSpec.of(each, files)).toList(), cpus.size());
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
        findings.addAll(ofDriver(spec));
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
        VfioChecks vfio = new VfioChecks(files, spec);
        if (driver.equals(VFIO)) {
            findings.addAll(List.of(vfio.access(), vfio.availability(), vfio.lockedMemory(neededBytes)));
            if (!vfio.withoutIommu()
                    && DpdkMemory.freeHugeBytes(files) < neededBytes
                    && releaseYear.getAsInt() >= FIRST_YEAR_OF_SINGLE_PAGES) {
                findings.add(vfio.dmaEntries(neededBytes));
            }
        } else if (!findings.getFirst().fails()) {
            // UIO needs physical addresses, which the kernel shows only to an administrator.
            Capability needed = UIO_DRIVERS.contains(driver) ? Capability.SYS_ADMIN : Capability.NET_RAW;
            findings.add(
                    files.has(needed)
                            ? ok("privileges", "enough for " + driver)
                            : failed("privileges", "this process lacks CAP_" + needed, SUDO));
        }
        boolean physicalAddresses = UIO_DRIVERS.contains(driver) || (driver.equals(VFIO) && vfio.withoutIommu());
        findings.add(hugepages(neededBytes, node, physicalAddresses));
        findings.add(locality(node, cpus));
        return findings;
    }

    private Finding binding(DpdkSpec spec, String driver) {
        if (driver.equals(VFIO) || UIO_DRIVERS.contains(driver) || SHARING_DRIVERS.contains(driver)) {
            return ok("device binding", spec.name() + " is bound to " + driver);
        }
        String bind = "sudo modprobe vfio-pci && sudo dpdk-devbind.py --bind=vfio-pci " + spec.name();
        VfioChecks vfio = new VfioChecks(files, spec);
        boolean iommu = vfio.group().isPresent() || vfio.withoutIommu();
        return failed(
                "device binding",
                spec.name() + " is bound to " + driver + (iommu ? "" : ", and the IOMMU is off"),
                iommu ? bind : "boot with intel_iommu=on iommu=pt (on AMD, enable it in the firmware), then: " + bind);
    }

    /** What the device's own driver needs, or does to the host. */
    private List<Finding> ofDriver(DpdkSpec spec) {
        List<Finding> findings = new ArrayList<>();
        String id = files.text(spec.sysfsFolder() + "/vendor") + ":" + files.text(spec.sysfsFolder() + "/device");
        if (id.matches(INTEL_800_SERIES) && !spec.device().matches(".*,(safe-mode-support=1|ddp_pkg_file=).*")) {
            DdpPackage.lack(files).ifPresent(findings::add);
        }
        spec.kernelMtu(files)
                .filter(mtu -> mtu != spec.mtu())
                .ifPresent(mtu -> findings.add(warning(
                        "MTU",
                        "mtu=" + spec.mtu() + " replaces the kernel interface's " + mtu
                                + ", also after the port closes",
                        "leave out mtu= to keep the interface's own")));
        if (spec.afPacket()) {
            findings.add(warning(
                    "VLAN tags",
                    "net_af_packet turns an outer 0x88a8 tag into 0x8100",
                    "for 802.1ad traffic use an af-xdp port"));
        }
        return findings;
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
