package io.bitcuts.ports.dpdk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.ports.host.Finding;
import io.bitcuts.ports.host.KernelFiles;
import io.bitcuts.ports.port.PortOptions;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.rules.InputException;
import io.bitcuts.shim.ShimReply;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The checks and EAL arguments for a PCI device, against a made-up /sys, since no test host has one to spare. */
class PciHostTest {
    private static final String DEVICE = "sys/bus/pci/devices/0000:0a:00.0/";
    private static final PortSpec PORT = PortSpec.parse("dpdk:0A:00.0,mtu=9000,rxq_cqe_comp_en=1");

    @TempDir
    Path root;

    private KernelFiles files;
    private int releaseYear = 22;

    @BeforeEach
    void makeHost() throws IOException {
        files = new KernelFiles(root);
        write(DEVICE + "numa_node", "1");
        write("sys/devices/system/node/node1/cpulist", "8-15");
        write("sys/devices/system/node/node1/cpu8", "");
        write("proc/self/limits", "Max locked memory         8388608              8388608              bytes");
    }

    @Test
    void saysHowToBindADeviceThatTheKernelHolds() throws IOException {
        link("driver", "ixgbe");
        write(DEVICE + "net/test0/mtu", "1500");
        assertThat(finding("device binding", 8).remedy()).contains("intel_iommu=on");

        link("iommu_group", "17");

        assertThat(finding("device binding", 8).fails()).isTrue();
        assertThat(finding("device binding", 8).remedy()).endsWith("--bind=vfio-pci 0000:0a:00.0");
        assertThat(DpdkSpec.of(PORT).kernelInterfaces(files)).containsExactly("test0");
    }

    @Test
    void checksWhatVfioNeeds() throws IOException {
        link("driver", "vfio-pci");
        link("iommu_group", "17");
        assertThat(finding("privileges", 8).fails()).isTrue();
        assertThat(finding("locked memory", 8).fails()).isTrue();
        assertThat(finding("hugepages", 8).status()).isEqualTo(Finding.Status.WARNING);
        assertThat(finding("hugepages", 8).remedy()).contains("node1/hugepages/hugepages-2048kB/nr_hugepages");
        assertThat(finding("NUMA", 0).remedy()).contains("8-15");

        write("dev/vfio/17", "");
        write("proc/self/status", "CapEff:\t0000000000004000");
        write("sys/devices/system/node/node1/hugepages/hugepages-1048576kB/free_hugepages", "1");

        for (String check : List.of("device binding", "privileges", "locked memory", "hugepages", "NUMA")) {
            assertThat(finding(check, 8).status()).as(check).isEqualTo(Finding.Status.OK);
        }
    }

    @Test
    void addsUpTheMemoryOfAllPorts() throws IOException {
        bindToVfio();
        write("proc/self/limits", "Max locked memory         67108864              67108864              bytes");

        assertThat(advice("dpdk:0a:00.0")).noneMatch(line -> line.contains("memlock"));
        assertThat(advice("dpdk:0a:00.0", "dpdk:0a:00.1")).anyMatch(line -> line.contains("memlock"));
    }

    @Test
    void refusesAGroupThatIsBusyOrPartlyTheKernels() throws IOException {
        bindToVfio();
        assertThat(finding("VFIO group", 8).fails()).isFalse();

        write("proc/4711/comm", "dpdk-testpmd");
        Files.createSymbolicLink(
                Files.createDirectory(root.resolve("proc/4711/fd")).resolve("9"), Path.of("/dev/vfio/17"));
        assertThat(finding("VFIO group", 8).fails()).isTrue();
        assertThat(finding("VFIO group", 8).detail()).endsWith("process 4711 (dpdk-testpmd)");

        write("sys/bus/pci/17/devices/0000:0a:00.1", "");
        Files.createSymbolicLink(
                Files.createDirectory(root.resolve("sys/bus/pci/devices/0000:0a:00.1"))
                        .resolve("driver"),
                Path.of("igb"));
        assertThat(finding("VFIO group", 8).remedy()).endsWith("--bind=vfio-pci 0000:0a:00.1");
    }

    @Test
    void countsDmaEntriesWhereDpdkMapsEachSmallPage() throws IOException {
        bindToVfio();
        String large = "dpdk:0a:00.0,mtu=9000,ring=16384";
        assertThat(advice(large)).noneMatch(line -> line.contains("dma_entry_limit"));

        releaseYear = 23;
        assertThat(advice(large)).anyMatch(line -> line.contains("dma_entry_limit"));
        assertThat(advice("dpdk:0a:00.0")).noneMatch(line -> line.contains("dma_entry_limit"));

        write("sys/kernel/mm/hugepages/hugepages-2048kB/free_hugepages", "512");
        assertThat(advice(large)).noneMatch(line -> line.contains("dma_entry_limit"));
    }

    @Test
    void keepsTheMtuOfADeviceThatTheKernelShares() throws IOException {
        link("driver", "mlx5_core");
        write(DEVICE + "net/test0/mtu", "4200");

        assertThat(DpdkSpec.of(PortSpec.parse("dpdk:0a:00.0"), files).mtu()).isEqualTo(4200);
        assertThat(finding("MTU", 8).detail()).contains("mtu=9000 replaces the kernel interface's 4200");
    }

    @Test
    void anE810NeedsItsDdpPackage() throws IOException {
        write(DEVICE + "vendor", "0x8086");
        write(DEVICE + "device", "0x159b");
        assertThat(finding("firmware", 8).fails()).isTrue();

        write("lib/firmware/intel/ice/ddp/ice.pkg.zst", "");
        assertThat(findings(List.of(PORT), 8))
                .noneMatch(finding -> finding.check().equals("firmware"));
    }

    @Test
    void blamesTheDriverOnlyWhereTheLogNamesNoOtherCause() {
        assertThat(DpdkAdvice.forDevice("EAL: Cannot set up DMA remapping, error 12 (Cannot allocate memory)"))
                .contains("memlock");
        assertThat(DpdkAdvice.forDevice("EAL: Cannot set up DMA remapping, error 28 (No space left on device)"))
                .contains("dma_entry_limit");
        assertThat(DpdkAdvice.forDevice("EAL: Cannot open /dev/vfio/17: Device or resource busy"))
                .contains("another program");
        assertThat(DpdkAdvice.forDevice("EAL: failed to parse device \"net_absent0\""))
                .contains("librte-net");
    }

    @Test
    void describesADeviceWithoutRssOrASpeed() {
        ShimReply mode = new ShimReply(Map.of(
                "driver",
                "net_virtio",
                "rss",
                "0",
                "hugepages",
                "1",
                "deviceNode",
                "-1",
                "promiscuous",
                "1",
                "pause",
                "0"));
        ShimReply link = new ShimReply(Map.of("up", "1", "mbps", "0"));

        assertThat(DpdkDevice.describe(DpdkSpec.of(PORT), mode, link, 2, 2))
                .contains("NO RSS", "speed unknown")
                .doesNotContain("Mbit");
    }

    @Test
    void uioCannotDoWithoutHugepages() throws IOException {
        link("driver", "uio_pci_generic");

        assertThat(finding("hugepages", 8).fails()).isTrue();
    }

    @Test
    void theEalGetsOnlyTheNamedDeviceAndHugepagesWhereThereAreSome() throws IOException {
        assertThat(ealArguments()).contains("--no-huge", "-m").doesNotContain("--no-pci");

        write("sys/kernel/mm/hugepages/hugepages-2048kB/free_hugepages", "512");

        assertThat(ealArguments("--socket-mem=0,512"))
                .containsSequence("-a", "0000:0a:00.0,rxq_cqe_comp_en=1")
                .doesNotContain("--no-huge", "--in-memory")
                .endsWith("--socket-mem=0,512");
        assertThat(ealArguments()).contains("--in-memory", "--lcores=0@8");
        assertThatThrownBy(() -> ealArguments("-l", "1-3"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("--cores");
    }

    private List<String> ealArguments(String... extra) {
        PortOptions options = new PortOptions(PortOptions.Role.DATAPLANE, List.of(8, 9), false, List.of(extra));
        return Eal.arguments(List.of(DpdkSpec.of(PORT)), options, files);
    }

    private Finding finding(String check, int cpu) {
        return findings(List.of(PORT), cpu).stream()
                .filter(finding -> finding.check().equals(check))
                .findFirst()
                .orElseThrow();
    }

    private List<Finding> findings(List<PortSpec> ports, int cpu) {
        return new DpdkChecks(files, () -> releaseYear).of(ports.getFirst(), ports, List.of(cpu));
    }

    private List<String> advice(String... ports) {
        return findings(Stream.of(ports).map(PortSpec::parse).toList(), 8).stream()
                .filter(finding -> !finding.remedy().isEmpty())
                .map(Finding::advice)
                .toList();
    }

    private void bindToVfio() throws IOException {
        link("driver", "vfio-pci");
        link("iommu_group", "17");
        write("dev/vfio/17", "");
    }

    private void write(String file, String text) throws IOException {
        Files.createDirectories(root.resolve(file).getParent());
        Files.writeString(root.resolve(file), text + "\n");
    }

    private void link(String name, String target) throws IOException {
        Files.createSymbolicLink(root.resolve(DEVICE + name), Path.of("../..", target));
    }
}
