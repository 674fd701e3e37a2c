package io.bitcuts.ports.vxlan;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortOptions;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.rules.InputException;
import io.bitcuts.shim.HostException;
import io.bitcuts.tables.memory.RawMemory;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class VxlanPortTest {
    private static final InetAddress LOOPBACK = InetAddress.ofLiteral("127.0.0.1");
    private static final int VNI = 0xabcdef;

    private final Random random = new Random(1);
    private final FrameBurst burst = new FrameBurst();
    private DatagramSocket peer;
    private DatagramSocket stranger;
    private InetSocketAddress local;
    private int peerPort;

    @BeforeEach
    void openSockets() throws IOException {
        peer = new DatagramSocket(0, LOOPBACK);
        peerPort = peer.getLocalPort();
        stranger = new DatagramSocket(0, LOOPBACK);
        try (DatagramSocket free = new DatagramSocket(0, LOOPBACK)) {
            local = new InetSocketAddress(LOOPBACK, free.getLocalPort());
        }
    }

    @AfterEach
    void closeSockets() {
        peer.close();
        stranger.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ",no-offload"})
    void passesFramesOfEverySizeInOrderAndOnlyToItsPeer(String transport) throws IOException {
        try (Port port = open(transport, 1)) {
            for (int round = 0; round < 200; round++) {
                List<byte[]> sent = new ArrayList<>();
                for (int count = 0; count <= round % 40; count++) {
                    sent.add(datagram(0x08, VNI, count == 0 ? 9216 - round : random.nextInt(200)));
                    send(stranger, sent.getLast());
                }
                reflect(port.queue(0), sent.size());
                for (byte[] expected : sent) {
                    assertThat(receive()).isEqualTo(expected);
                }
            }
            assertThat(port.deviceCounters().values()).containsOnly(0L);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ",no-offload"})
    void countsWhatIsNotForItAndCarriesOn(String transport) throws IOException {
        try (Port port = open(transport, 1)) {
            byte[] good = datagram(0x08, VNI, 60);
            for (int length = 1; length < 8; length++) {
                send(peer, Arrays.copyOf(good, length));
            }
            send(peer, datagram(0, VNI, 60));
            send(peer, datagram(0x08, VNI - 1, 60));
            send(peer, datagram(0x08, VNI, 9217));
            send(peer, datagram(0x08, VNI, 60_000));
            send(peer, new byte[0]);
            send(peer, good);

            while (port.queue(0).receive(burst) == 0) {
                LockSupport.parkNanos(100_000);
            }

            assertThat(burst.size()).isEqualTo(1);
            assertThat(RawMemory.ALL.asSlice(burst.address(0), burst.length(0)).toArray(JAVA_BYTE))
                    .isEqualTo(Arrays.copyOfRange(good, 8, good.length));
            assertThat(port.deviceCounters()).containsEntry("otherVni", 1L).containsEntry("tooLong", 2L);
            assertThat(port.deviceCounters().get("notVxlan")).isGreaterThanOrEqualTo(8);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ",no-offload", ",epoll"})
    void keepsTheBoundsAndOrderOfFramesInRuns(String options) {
        peer.close();
        try (Port port = open(options, 1);
                Port far = openPeer();
                Arena arena = Arena.ofConfined()) {
            for (int round = 0; round < 20; round++) {
                List<byte[]> sent = new ArrayList<>();
                for (int length : new int[] {60, 60, 0, round % 2 == 0 ? 9216 : 61}) {
                    burst.size(length == 9216 ? 9 : FrameBurst.CAPACITY - round);
                    for (int index = 0; index < burst.size(); index++) {
                        byte[] frame = new byte[index == round ? 100 : length];
                        random.nextBytes(frame);
                        sent.add(frame);
                        burst.set(index, arena.allocateFrom(JAVA_BYTE, frame).address(), frame.length);
                    }
                    assertThat(port.queue(0).transmit(burst, 0)).isEqualTo(burst.size());
                    assertThat(take(far.queue(0), burst.size())).containsExactlyElementsOf(sent);
                    sent.clear();
                }
            }
            assertThat(far.deviceCounters().values()).containsOnly(0L);
        }
    }

    @Test
    void boundsWhatTheKernelDroppedInRuns() {
        peer.close();
        try (Port port = open("", 1);
                Port far = openPeer();
                Arena arena = Arena.ofConfined()) {
            long frame = arena.allocate(500).address();
            for (int index = 0; index < FrameBurst.CAPACITY; index++) {
                burst.set(index, frame, 500);
            }
            burst.size(FrameBurst.CAPACITY);
            long lost = 0;
            for (int count = 0; count < 1000; count++) {
                lost += port.queue(0).transmit(burst, 0);
            }
            while (far.queue(0).receive(burst) > 0) {
                lost -= burst.size();
            }
            Map<String, Long> counts = far.deviceCounters();
            assertThat(lost).isPositive().isBetween(counts.get("missed"), counts.get("missedAtMost"));
        }
    }

    @Test
    void countsWhatAStalledWorkerMisses() throws IOException {
        try (Port port = open("", 1)) {
            int sent = 2000;
            byte[] datagram = datagram(0x08, VNI, 9000);
            for (int count = 0; count < sent; count++) {
                send(peer, datagram);
            }
            long received = 0;
            while (received + port.deviceCounters().get("missed") != sent) {
                received += port.queue(0).receive(burst);
            }
            assertThat(received).isBetween(1L, sent - 1L);
        }
    }

    @Test
    void doesNotShareItsPortWithAnotherDataplane() {
        try (Port _ = open("", 2)) {
            assertThatThrownBy(() -> open("", 2))
                    .isInstanceOf(HostException.class)
                    .hasMessageContaining("ss -ulpn");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            127.0.0.1:4789,vni=1                      | needs a peer
            127.0.0.1:4789,peer=127.0.0.2             | needs a peer and a vni
            127.0.0.1,peer=127.0.0.2,vni=16777216     | vni must be a number
            127.0.0.1:70000,peer=127.0.0.2,vni=1      | from 1 to 65535
            127.0.0.1,peer=127.2,vni=1                | is no address
            127.0.0.1,peer=127.0.0.256,vni=1          | is no address
            127.0.0.1,peer=[::1],vni=1                | both be IPv4
            127.0.0.1,peer=0.0.0.0,vni=1              | one host
            0.0.0.0,peer=127.0.0.1:4789,vni=1         | its own peer
            127.0.0.1,peer=127.0.0.2,vni=1,ttl=3      | unknown option
            """)
    void refusesABadSpec(String arguments, String cause) {
        assertThatThrownBy(() -> VxlanSpec.of(PortSpec.parse("vxlan:" + arguments)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }

    private List<byte[]> take(PortQueue queue, int count) {
        List<byte[]> frames = new ArrayList<>();
        while (frames.size() < count) {
            queue.receive(burst);
            for (int index = 0; index < burst.size(); index++) {
                frames.add(RawMemory.ALL
                        .asSlice(burst.address(index), burst.length(index))
                        .toArray(JAVA_BYTE));
            }
        }
        return frames;
    }

    private Port openPeer() {
        return open(peerPort, local.getPort(), "", 1);
    }

    private Port open(String more, int workers) {
        return open(local.getPort(), peerPort, more, workers);
    }

    private Port open(int from, int to, String more, int workers) {
        PortSpec spec = PortSpec.parse("vxlan:127.0.0.1:%d,peer=127.0.0.1:%d,vni=%d%s".formatted(from, to, VNI, more));
        List<Integer> cpus = List.of(0, 1).subList(0, workers);
        return VxlanPorts.open(List.of(spec), new PortOptions(PortOptions.Role.DATAPLANE, cpus, false, List.of()))
                .getFirst();
    }

    private void reflect(PortQueue queue, int frames) {
        int left = frames;
        while (left > 0 || queue.flush()) {
            left -= queue.receive(burst);
            assertThat(queue.transmit(burst, 0)).isEqualTo(burst.size());
            LockSupport.parkNanos(50_000);
        }
    }

    private byte[] datagram(int flags, int vni, int frameBytes) {
        byte[] datagram = new byte[8 + frameBytes];
        random.nextBytes(datagram);
        ByteBuffer.wrap(datagram).putInt(flags << 24).putInt(vni << 8);
        return datagram;
    }

    private void send(DatagramSocket from, byte[] datagram) throws IOException {
        from.send(new DatagramPacket(datagram, datagram.length, local));
    }

    private byte[] receive() throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[10_000], 10_000);
        peer.receive(packet);
        return Arrays.copyOf(packet.getData(), packet.getLength());
    }
}
