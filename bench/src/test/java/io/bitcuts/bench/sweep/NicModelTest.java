package io.bitcuts.bench.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.ports.host.KernelFiles;
import io.bitcuts.ports.port.PortSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NicModelTest {
    @TempDir
    Path root;

    private void write(String file, String text) throws IOException {
        Files.createDirectories(root.resolve(file).getParent());
        Files.writeString(root.resolve(file), text + "\n");
    }

    @ParameterizedTest
    @CsvSource({
        "8086, 10c9, 8086, fpu hypervisor, false, 82576 Gigabit [8086:10c9]",
        "8086, 10c9, 1af4, fpu hypervisor, true, 82576 Gigabit [8086:10c9]",
        "8086, 10d3, 8086, fpu, false, PCI device [8086:10d3]",
        "8086, 10d3, 8086, fpu hypervisor, true, PCI device [8086:10d3]",
        "1af4, 1041, 1af4, fpu hypervisor, true, PCI device [1af4:1041]"
    })
    void aNicIsNamedAndAHypervisorsCopyIsToldFromOnePassedThrough(
            String vendor, String device, String subsystem, String flags, boolean emulated, String model)
            throws IOException {
        String folder = "sys/bus/pci/devices/0000:01:00.0/";
        write(folder + "vendor", "0x" + vendor);
        write(folder + "device", "0x" + device);
        write(folder + "subsystem_vendor", "0x" + subsystem);
        Files.createSymbolicLink(root.resolve(folder + "subsystem"), root.resolve("sys/bus/pci"));
        write("proc/cpuinfo", "flags\t: " + flags);
        write("usr/share/misc/pci.ids", "8086  Intel\n# remark\n\t10c9  82576 Gigabit\n8088  Other\n\t10d3  Other's");

        assertThat(NicModel.of(PortSpec.parse("dpdk:01:00.0,mtu=9000"), new KernelFiles(root)))
                .isEqualTo(new NicModel("dpdk:01:00.0,mtu=9000", model, emulated));
    }

    @Test
    void aPortWithoutADeviceIsSoftware() {
        assertThat(Stream.of("af-xdp:veth0", "dpdk:net_memif0", "ring:link"))
                .allMatch(port ->
                        NicModel.of(PortSpec.parse(port), new KernelFiles(root)).emulated());
    }
}
