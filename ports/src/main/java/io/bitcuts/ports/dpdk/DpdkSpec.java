package io.bitcuts.ports.dpdk;

import io.bitcuts.ports.host.KernelFiles;
import io.bitcuts.ports.port.PortSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * {@code dpdk:DEVICE[,mtu=N][,ring=N][,no-pause][,ARGUMENT]..}, where the arguments that are not ours go to the driver.
 *
 * @param ringSlots the descriptors of each receive queue; a transmit queue gets half as many
 */
record DpdkSpec(PortSpec spec, String name, List<String> driverArguments, int mtu, int ringSlots, boolean noPause) {
    private static final String PCI_ADDRESS = "([0-9a-f]{4,8}:)?[0-9a-f]{2}:[0-9a-f]{2}\\.[0-7]";
    private static final String PCI_DEVICES = "sys/bus/pci/devices/";
    private static final int STANDARD_MTU = 1500;
    private static final int USUAL_SLOTS = 2048;
    /** The arguments with which virtual devices name a kernel interface. */
    private static final Set<String> INTERFACE_KEYS = Set.of("iface", "rx_iface", "rx_iface_in", "tx_iface", "remote");

    static DpdkSpec of(PortSpec spec) {
        return of(spec, KernelFiles.HOST);
    }

    static DpdkSpec of(PortSpec spec, KernelFiles files) {
        if (!spec.target().matches("[\\w.:-]+") || spec.arguments().chars().anyMatch(Character::isISOControl)) {
            throw spec.error("write a PCI address, as in dpdk:0000:01:00.0, or a device, as in dpdk:net_null0");
        }
        List<String> ours = new ArrayList<>(List.of(spec.target()));
        List<String> theirs = new ArrayList<>();
        Stream.of(spec.arguments().split(",", -1))
                .skip(1)
                .forEach(part -> (part.matches("(mtu|ring|no-pause)(=.*)?") ? ours : theirs).add(part));
        PortSpec.Options options = new PortSpec(spec.kind(), String.join(",", ours)).options("mtu", "ring", "no-pause");
        int slots = options.number("ring", 128, 16_384, USUAL_SLOTS);
        if (Integer.bitCount(slots) != 1) {
            throw spec.error("ring must be a power of two, not " + slots);
        }
        if (!options.text("no-pause").orElse("").isEmpty()) {
            throw spec.error("no-pause takes no value");
        }
        String name = canonical(spec.target());
        int mtu = options.has("mtu")
                ? options.number("mtu", 68, 9600, STANDARD_MTU)
                : kernelMtu(name, files).orElse(STANDARD_MTU);
        return new DpdkSpec(spec, name, theirs, mtu, slots, options.has("no-pause"));
    }

    /** A PCI device that DPDK shares with its kernel driver has one MTU for both. */
    private static Optional<Integer> kernelMtu(String name, KernelFiles files) {
        String folder = PCI_DEVICES + name + "/net/";
        return files.names(folder).stream().findFirst().map(nic ->
                (int) files.number(folder + nic + "/mtu", STANDARD_MTU));
    }

    Optional<Integer> kernelMtu(KernelFiles files) {
        return kernelMtu(name, files);
    }

    private static String canonical(String name) {
        String address = name.toLowerCase(Locale.ROOT).replaceFirst("^pci:", "");
        if (!address.matches(PCI_ADDRESS)) {
            return name;
        }
        return address.indexOf(':') == address.lastIndexOf(':') ? "0000:" + address : address;
    }

    boolean pci() {
        return name.matches(PCI_ADDRESS);
    }

    boolean afPacket() {
        return name.contains("net_af_packet");
    }

    boolean memif() {
        return name.contains("net_memif");
    }

    /** A server's link comes up only when a client connects. */
    boolean waitsForPeer() {
        return memif() && driverArguments.stream().anyMatch(argument -> argument.matches("role=(server|master)"));
    }

    /** The string that DPDK is given. */
    String device() {
        return Stream.concat(Stream.of(name), driverArguments.stream()).collect(Collectors.joining(","));
    }

    String sysfsFolder() {
        return PCI_DEVICES + name;
    }

    /** The kernel's interfaces whose traffic this device would take or add to. */
    List<String> kernelInterfaces(KernelFiles files) {
        if (pci()) {
            // A virtio interface lies one level further down.
            return Stream.concat(
                            Stream.of("."),
                            files.names(sysfsFolder()).stream().filter(entry -> entry.startsWith("virtio")))
                    .flatMap(entry -> files.names(sysfsFolder() + "/" + entry + "/net").stream())
                    .toList();
        }
        return driverArguments.stream()
                .map(argument -> argument.split("=", 2))
                .filter(pair -> pair.length == 2 && INTERFACE_KEYS.contains(pair[0]))
                .map(pair -> pair[1])
                .distinct()
                .toList();
    }
}
