package io.bitcuts.ports.ring;

import static io.bitcuts.ports.port.PortOptions.Role.DATAPLANE;
import static io.bitcuts.ports.port.PortOptions.Role.GENERATOR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.packet.TestFrames;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortOptions;
import io.bitcuts.ports.port.PortOptions.Role;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.tables.memory.RawMemory;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RingPortTest {
    private final Random random = new Random(1);
    private final FrameBurst burst = new FrameBurst();

    @TempDir
    Path folder;

    @Test
    void framesOfEverySizeArriveWholeAndInOrderAcrossManyWraps() {
        try (Port generator = open(GENERATOR, 1);
                Port dataplane = open(DATAPLANE, 1)) {
            for (int round = 0; round < 300; round++) {
                int longest = new int[] {70, 1522, RingLayout.MAX_FRAME_BYTES}[round % 3];
                List<byte[]> frames = Stream.generate(
                                () -> frame(random.nextBoolean() ? longest : random.nextInt(longest)))
                        .limit(round % 65)
                        .toList();
                Port from = round % 2 == 0 ? generator : dataplane;
                int taken = send(from.queue(0), frames);
                assertThat(taken).isGreaterThanOrEqualTo(Math.min(frames.size(), 14));
                assertThat(receiveAll((from == generator ? dataplane : generator).queue(0)))
                        .containsExactlyElementsOf(frames.subList(0, taken));
            }
        }
    }

    @Test
    void aFullQueueRefusesAndNeverOverwritesALentBurst() {
        try (Port generator = open(GENERATOR, 1);
                Port dataplane = open(DATAPLANE, 1)) {
            List<byte[]> frames = Collections.nCopies(64, frame(60));
            int queued = Stream.generate(() -> send(generator.queue(0), frames))
                    .limit(200)
                    .mapToInt(count -> count)
                    .sum();
            assertThat(queued).isEqualTo(RingLayout.CAPACITY_BYTES / 64);
            dataplane.queue(0).receive(burst);
            assertThat(send(generator.queue(0), frames)).isZero();
            dataplane.queue(0).receive(burst);
            assertThat(send(generator.queue(0), frames)).isEqualTo(64);
        }
    }

    @ParameterizedTest
    @CsvSource({"1,1", "1,4", "4,1", "2,3", "3,2"})
    void everyWorkerGetsTrafficAndEveryQueueIsServed(int senders, int workers) {
        try (Port generator = open(GENERATOR, senders);
                Port dataplane = open(DATAPLANE, workers)) {
            for (int count = 0; count < 12 * senders; count++) {
                send(generator.queue(count % senders), List.of(frame(60)));
            }
            for (int worker = 0; worker < workers; worker++) {
                List<byte[]> frames = receiveAll(dataplane.queue(worker));
                assertThat(send(dataplane.queue(worker), frames)).isPositive();
            }
            List<byte[]> back = new ArrayList<>();
            for (int sender = 0; sender < senders; sender++) {
                back.addAll(receiveAll(generator.queue(sender)));
            }
            assertThat(back).hasSize(12 * senders);
        }
    }

    @Test
    @Timeout(60)
    void twoThreadsLoseAndRepeatNothing() {
        int total = 64 * 10_000;
        try (Port generator = open(GENERATOR, 1);
                Port dataplane = open(DATAPLANE, 1)) {
            CompletableFuture<Void> sender = CompletableFuture.runAsync(() -> sendNumbered(generator.queue(0), total));
            int wrong = 0;
            for (int expected = 0; expected < total; Thread.yield()) {
                dataplane.queue(0).receive(burst);
                for (int index = 0; index < burst.size(); index++) {
                    wrong += RawMemory.getInt(burst.address(index) + 56) == expected++ ? 0 : 1;
                }
            }
            sender.join();
            assertThat(wrong).isZero();
        }
    }

    @Test
    void eitherSideMayComeFirstAndTheLastToGoRemovesTheFile() throws IOException {
        byte[] early = frame(60);
        Port generator = open(GENERATOR, 1);
        send(generator.queue(0), List.of(early));
        assertThat(generator.linkUp()).isFalse();
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path())))
                .isEqualTo("rw-------");
        try (Port dataplane = open(DATAPLANE, 1)) {
            assertThat(generator.linkUp()).isTrue();
            assertThat(receiveAll(dataplane.queue(0))).containsExactly(early);
            send(dataplane.queue(0), List.of(early));
            generator.close();
            try (Port next = open(GENERATOR, 1)) {
                assertThat(receiveAll(next.queue(0))).isEmpty();
                send(next.queue(0), List.of(early));
                assertThat(receiveAll(dataplane.queue(0))).containsExactly(early);
            }
        }
        assertThat(path()).doesNotExist();
    }

    @Test
    void anAbandonedRingStartsAfreshUnlessItIsOfANewerVersion() throws IOException {
        byte[] abandoned;
        try (Port generator = open(GENERATOR, 1)) {
            send(generator.queue(0), List.of(frame(60)));
            abandoned = Files.readAllBytes(path());
        }
        Files.write(path(), abandoned);
        try (Port dataplane = open(DATAPLANE, 1)) {
            assertThat(receiveAll(dataplane.queue(0))).isEmpty();
        }
        abandoned[RingLayout.VERSION_OFFSET]++;
        Files.write(path(), abandoned);
        assertThatThrownBy(() -> open(DATAPLANE, 1)).hasMessageContaining("a ring of version 2");
    }

    @Test
    void refusesAFileThatOthersCanReach() throws IOException {
        Files.createFile(path());
        Files.setPosixFilePermissions(path(), PosixFilePermissions.fromString("rw-rw-rw-"));
        assertThatThrownBy(() -> open(DATAPLANE, 1)).hasMessageContaining("can be written by every user");
        Files.setPosixFilePermissions(path(), PosixFilePermissions.fromString("rw----r--"));
        try (Port _ = open(DATAPLANE, 1)) {
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path())))
                    .isEqualTo("rw-------");
        }
        Files.createFile(path());
        assumeTrue(Files.getAttribute(path(), "unix:uid").equals(0), "only root can give a file away");
        Files.setAttribute(path(), "unix:uid", 65_534);
        assertThatThrownBy(() -> open(GENERATOR, 1)).hasMessageContaining("belongs to another user");
        assertThat(path()).isEmptyFile();
    }

    @Test
    void leavesOtherFilesAndOtherUsersAlone() throws IOException {
        try (Port _ = open(DATAPLANE, 1)) {
            assertThatThrownBy(() -> open(DATAPLANE, 1)).hasMessageContaining("another dataplane");
            assertThat(path()).exists();
        }
        Files.writeString(path(), "precious");
        assertThatThrownBy(() -> open(DATAPLANE, 1)).hasMessageContaining("is not a ring");
        Path target = Files.move(path(), folder.resolve("target"));
        Files.createSymbolicLink(path(), target);
        assertThatThrownBy(() -> open(DATAPLANE, 1)).hasMessageContaining("not a plain file");
        assertThat(target).hasContent("precious");
    }

    @Test
    void noNumberFromThePeerLeadsOutsideTheQueue() {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment queue = arena.allocate(RingLayout.QUEUE_BYTES, 64);
            AtomicLong faults = new AtomicLong();
            QueueReader reader = new QueueReader(queue.address(), true, faults);
            int frames = 0;
            for (int round = 0; round < 100_000; round++) {
                long head = queue.get(ValueLayout.JAVA_LONG, RingLayout.HEAD_OFFSET);
                queue.set(
                        ValueLayout.JAVA_LONG,
                        RingLayout.TAIL_OFFSET,
                        round % 9 == 0 ? random.nextLong() : head + random.nextInt(20_000));
                RawMemory.putInt(
                        RingLayout.recordAddress(queue.address(), head), random.nextInt() >> random.nextInt(32));
                for (int index = reader.read(burst) - 1; index >= 0; index--, frames++) {
                    // The slice checks the bounds.
                    queue.asSlice(burst.address(index) - queue.address(), burst.length(index));
                }
                reader.release();
            }
            assertThat(frames).isPositive();
            assertThat(faults).hasPositiveValue();
        }
    }

    private static void sendNumbered(PortQueue queue, int total) {
        FrameBurst frames = new FrameBurst();
        try (Arena arena = Arena.ofConfined()) {
            TestFrames.fill(frames, Collections.nCopies(64, new byte[60]), arena);
            for (int number = 0; number < total; ) {
                for (int index = 0; index < 64; index++) {
                    RawMemory.putInt(frames.address(index) + 56, number++);
                }
                for (int sent = 0; sent < 64; Thread.yield()) {
                    sent += queue.transmit(frames, sent);
                }
            }
        }
    }

    private Path path() {
        return folder.resolve("link");
    }

    private Port open(Role role, int workers) {
        PortOptions options = new PortOptions(role, Collections.nCopies(workers, 0), false, List.of());
        return RingPorts.open(List.of(PortSpec.parse("ring:" + path())), options)
                .getFirst();
    }

    private byte[] frame(int length) {
        byte[] frame = new byte[length];
        random.nextBytes(frame);
        return frame;
    }

    private int send(PortQueue queue, List<byte[]> frames) {
        try (Arena arena = Arena.ofConfined()) {
            TestFrames.fill(burst, frames, arena);
            return queue.transmit(burst, 0);
        }
    }

    private List<byte[]> receiveAll(PortQueue queue) {
        List<byte[]> frames = new ArrayList<>();
        while (queue.receive(burst) > 0) {
            frames.addAll(TestFrames.contents(burst));
        }
        return frames;
    }
}
