package io.bitcuts.ports.dpdk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.ports.host.Finding;
import io.bitcuts.ports.host.KernelFiles;
import io.bitcuts.ports.port.PortOptions;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.rules.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
        return new DpdkChecks(files)
                .of(PORT, List.of(cpu)).stream()
                        .filter(finding -> finding.check().equals(check))
                        .findFirst()
                        .orElseThrow();
    }

    private void write(String file, String text) throws IOException {
        Files.createDirectories(root.resolve(file).getParent());
        Files.writeString(root.resolve(file), text + "\n");
    }

    private void link(String name, String target) throws IOException {
        Files.createSymbolicLink(root.resolve(DEVICE + name), Path.of("../..", target));
    }
}
