package io.bitcuts.cli.wires;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Netns;
import io.bitcuts.shim.ShimLibrary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DoctorTest {
    @TempDir
    Path folder;

    @Test
    void checksEveryKindOfPortInGeneral() {
        JsonNode diagnosis = Cli.run("doctor", "--json").expect(0).json();

        assertThat(diagnosis.findValuesAsText("check"))
                .contains("CPU features", "privileges", "locked memory", "hugepages", "io_uring");
        assertThat(Cli.run("doctor", "af-xdp:x,ring=300").expect(2).err()).contains("power of two");
    }

    @Test
    void saysHowToBuildAMissingBackEnd() {
        ProcessBuilder doctor = Cli.builder("doctor", "af-xdp:absent0", "dpdk:net_null0");
        doctor.environment().put("BITCUTS_JAVA_OPTS", "-Dbitcuts.native.dir=" + folder);

        assertThat(Child.run(doctor).expect(3).out()).contains("apt-get install", "libxdp-dev", "libdpdk-dev");
    }

    @Test
    void aBackEndThatFailsToBuildCostsOnlyItsOwnPort() throws IOException {
        Fixtures.need(ShimLibrary.XDP);
        Fixtures.need(ShimLibrary.DPDK);
        Path compiler = Files.writeString(folder.resolve("cc"), """
        #!/bin/sh
        case $* in *dpdk/port.c*) echo 'port.c:1:2: error: too new' >&2; exit 1 ;; esac
        echo '#warning harmless' >"$0.h"
        exec gcc -include "$0.h" "$@" -O0
        """);
        assertThat(compiler.toFile().setExecutable(true)).isTrue();
        Path script = Needs.projectFile("native-shim/src/main/c/build.sh");
        Child.run("env", "CC=" + compiler, script, folder).expect(0);
        Child.run("env", "CC=" + compiler, script, folder, "dpdk").expect(1);
        ProcessBuilder doctor = Cli.builder("doctor", "--json");
        doctor.environment().put("BITCUTS_JAVA_OPTS", "-Dbitcuts.native.dir=" + folder);

        assertThat(found(Child.run(doctor).expect(0).json(), "libraries").lines())
                .satisfiesExactly(
                        xdp -> assertThat(xdp).contains("its libraries load"),
                        dpdk -> assertThat(dpdk).contains("port.c:1:2: error: too new"));
    }

    @Test
    void aPortThatCannotOpenGivesDoctorsAdvice() {
        Fixtures.need(ShimLibrary.XDP);
        Needs.programs("setpriv");
        try (Netns netns = new Netns()) {
            netns.veth("a0", netns, "a1", 4);
            netns.sh("ip link set a0 down");
            String[] unprivileged = {"setpriv", "--bounding-set=-net_admin,-net_raw"};

            JsonNode diagnosis = netns.start(
                            Fixtures.behind(Cli.builder("doctor", "af-xdp:a0", "af-xdp:a1", "--json"), unprivileged))
                    .finish()
                    .expect(3)
                    .json();
            String refusal = netns.start(Fixtures.behind(Fixtures.dataplane(folder, "--port=af-xdp:a0"), unprivileged))
                    .finish()
                    .expect(3)
                    .err();

            assertThat(found(diagnosis, "privileges")).contains("failed", "CAP_NET_ADMIN, CAP_NET_RAW", "sudo");
            assertThat(found(diagnosis, "interface")).contains("failed", "sudo ip link set dev a0 up");
            assertThat(found(diagnosis, "queues")).contains("warning", "sudo ethtool -L a0 rx 1 tx 1");
            assertThat(found(diagnosis, "locked memory")).contains("on 2 ports take");
            assertThat(refusal).contains("CAP_NET_ADMIN, CAP_NET_RAW", "sudo ip link set dev a0 up");
        }
    }

    @Test
    void seesWhichInterfacesTheHostUses() {
        Fixtures.need(ShimLibrary.XDP);
        try (Netns netns = new Netns()) {
            netns.veth("addressed", netns, "routed");
            netns.veth("routed6", netns, "bridged");
            netns.veth("free", netns, "addressed6");
            netns.sh("""
                    ip addr add 192.0.2.1/24 dev addressed
                    ip addr add 2001:db8::1/64 dev addressed6
                    ip route add default dev routed
                    ip -6 route add default dev routed6
                    ip link add name switch up type bridge
                    ip link set bridged master switch
                    ip addr add 198.51.100.1/24 dev switch
                    ip addr add 169.254.1.1/16 dev free
                    ip addr add fe80::1/64 dev free
                    """);
            ProcessBuilder doctor = Cli.builder((Object[]) ("doctor --json af-xdp:addressed af-xdp:addressed6"
                            + " af-xdp:routed af-xdp:routed6 af-xdp:bridged af-xdp:free")
                    .split(" "));
            String ownSysfs = "mount -t sysfs sysfs /sys && exec \"$@\"";

            JsonNode diagnosis = netns.start(Fixtures.behind(doctor, "unshare", "--mount", "sh", "-c", ownSysfs, "sh"))
                    .finish()
                    .expect(0)
                    .json();

            assertThat(found(diagnosis, "in use"))
                    .contains(
                            "addressed has the address 192.0.2.1",
                            "addressed6 has the address 2001:db8:",
                            "routed carries the default route",
                            "routed6 carries the default route",
                            "bridged lies under switch",
                            "free has no address");
        }
    }

    @Test
    void anInterfaceInUseIsTakenOnlyByForce() {
        Fixtures.need(ShimLibrary.XDP);
        try (Netns netns = new Netns()) {
            netns.veth("a0", netns, "a1");
            netns.sh("ip addr add 192.0.2.1/24 dev a0");

            for (String port : new String[] {"--port=af-xdp:a0", "--port=dpdk:net_af_packet0,iface=a0"}) {
                assertThat(netns.start(Fixtures.dataplane(folder, port))
                                .finish()
                                .expect(2)
                                .err())
                        .contains("192.0.2.1", "--force");
            }
            netns.start(Fixtures.dataplane(folder, "--port=af-xdp:a0", "--force", "--duration", "10ms"))
                    .finish()
                    .expect(0);
        }
    }

    private static String found(JsonNode diagnosis, String check) {
        return diagnosis
                .get("checks")
                .valueStream()
                .filter(found -> found.get("check").asText().equals(check))
                .map(JsonNode::toString)
                .collect(Collectors.joining("\n"));
    }
}
