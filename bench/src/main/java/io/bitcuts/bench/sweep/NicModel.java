package io.bitcuts.bench.sweep;

import io.bitcuts.ports.host.KernelFiles;
import io.bitcuts.ports.port.PortSpec;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * The hardware behind a port, as sysfs tells it.
 *
 * @param emulated whether software stands in for a NIC, in a hypervisor or in the kernel
 */
record NicModel(String port, String model, boolean emulated) {
    /** QEMU and virtio, VMware, Xen, and Hyper-V. A hypervisor signs a copy of another's NIC as its subsystem. */
    private static final Set<String> HYPERVISOR_VENDORS = Set.of("1af4", "15ad", "5853", "1414");

    /** Intel's 82540EM, 82545EM and 82574L, which hypervisors copy under Intel's own name. */
    private static final Set<String> COPIED_NICS = Set.of("8086:100e", "8086:100f", "8086:10d3");

    private static final Set<String> PARAVIRTUAL_BUSES = Set.of("virtio", "vmbus", "xen");
    private static final List<String> PCI_NAMES = List.of("usr/share/misc/pci.ids", "usr/share/hwdata/pci.ids");

    static NicModel of(PortSpec port, KernelFiles files) {
        String folder = deviceFolder(port);
        if (folder.isEmpty() || !Files.exists(files.path(folder))) {
            return new NicModel(port.toString(), "a link in software", true);
        }
        String bus = files.linkName(folder + "/subsystem").orElse("unknown");
        if (!bus.equals("pci")) {
            return new NicModel(port.toString(), "a NIC on the " + bus + " bus", PARAVIRTUAL_BUSES.contains(bus));
        }
        String vendor = id(files, folder + "/vendor");
        String device = id(files, folder + "/device");
        boolean guest = files.labelled("proc/cpuinfo", "flags").orElse("").contains(" hypervisor");
        boolean emulated = HYPERVISOR_VENDORS.contains(vendor)
                || HYPERVISOR_VENDORS.contains(id(files, folder + "/subsystem_vendor"))
                || (guest && COPIED_NICS.contains(vendor + ":" + device));
        String model = name(files, vendor, device) + " [" + vendor + ":" + device + "]";
        return new NicModel(port.toString(), model, emulated);
    }

    private static String deviceFolder(PortSpec port) {
        String address = port.target().toLowerCase(Locale.ROOT).replaceFirst("^pci:", "");
        return switch (port.kind()) {
            case AF_XDP -> "sys/class/net/" + port.target() + "/device";
            case DPDK -> "sys/bus/pci/devices/" + (address.matches("[^:]*:[^:]*") ? "0000:" : "") + address;
            default -> "";
        };
    }

    private static String id(KernelFiles files, String file) {
        return files.text(file).replaceFirst("^0x", "");
    }

    /** In pci.ids a vendor's line is followed by those of its devices, each after a tab. */
    private static String name(KernelFiles files, String vendor, String device) {
        return PCI_NAMES.stream()
                .flatMap(file -> files.text(file)
                        .lines()
                        .dropWhile(line -> !line.startsWith(vendor + " "))
                        .skip(1)
                        .takeWhile(line -> line.startsWith("\t") || line.startsWith("#")))
                .filter(line -> line.startsWith("\t" + device + " "))
                .map(line -> line.substring(device.length() + 1).strip())
                .findFirst()
                .orElse("PCI device");
    }
}
