package io.bitcuts.dataplane.connections;

import io.bitcuts.tables.memory.RawMemory;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.Set;

/**
 * The connections on their way to a dataplane that takes over. Their times are those of the host's monotonic clock, so
 * the file means nothing elsewhere or after a reboot. A change to {@link Slot}'s layout needs a new version.
 *
 * <pre>
 * | "bitcuts-connections 1", padded to 64 bytes | n slots | their n annexes |
 * </pre>
 */
final class ConnectionFile {
    private static final byte[] TITLE =
            Arrays.copyOf("bitcuts-connections 1\n".getBytes(StandardCharsets.US_ASCII), Slot.BYTES);
    private static final int RECORD_BYTES = Slot.BYTES + Slot.ANNEX_BYTES;

    private ConnectionFile() {}

    static void write(Path file, SlotTable table, int used) throws IOException {
        Files.deleteIfExists(file);
        try (FileChannel out = FileChannel.open(
                file,
                Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")))) {
            writeFully(out, ByteBuffer.wrap(TITLE));
            write(out, table.slot(0), table.slot(used));
            write(out, table.annex(0), table.annex(used));
        }
    }

    private static void write(FileChannel out, long start, long end) throws IOException {
        for (long at = start; at < end; at += 1 << 30) {
            writeFully(
                    out, RawMemory.ALL.asSlice(at, Math.min(end - at, 1 << 30)).asByteBuffer());
        }
    }

    private static void writeFully(FileChannel out, ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            out.write(bytes);
        }
    }

    /** Adds the file's connections to a table that no worker uses yet, and returns how many found no room. */
    static int read(Path file, SlotTable table, SlotPool pool, int now) throws IOException {
        try (Arena arena = Arena.ofConfined();
                FileChannel in = FileChannel.open(file, StandardOpenOption.READ, LinkOption.NOFOLLOW_LINKS)) {
            MemorySegment bytes = in.map(FileChannel.MapMode.READ_ONLY, 0, in.size(), arena);
            if (bytes.byteSize() % RECORD_BYTES != TITLE.length
                    || bytes.asSlice(0, TITLE.length).mismatch(MemorySegment.ofArray(TITLE)) >= 0) {
                throw new IOException("it is cut short, or of another version");
            }
            long count = bytes.byteSize() / RECORD_BYTES;
            long slots = bytes.address() + TITLE.length;
            Tuple tuple = new Tuple();
            int lost = 0;
            for (long at = 0; at < count; at++) {
                long slot = slots + at * Slot.BYTES;
                if (Slot.inUse(slot) && Slot.ticksLeft(slot, now) > 0) {
                    long annex = slots + count * Slot.BYTES + at * Slot.ANNEX_BYTES;
                    lost += add(slot, annex, tuple, table, pool, now) ? 0 : 1;
                }
            }
            return lost;
        }
    }

    private static boolean add(long slot, long annex, Tuple tuple, SlotTable table, SlotPool pool, int now) {
        SlotTable.read(slot, annex, tuple);
        table.hash(tuple);
        int number = pool.take(tuple, now);
        if (number == SlotIndex.NONE) {
            return false;
        }
        table.write(number, tuple);
        for (int at = 0; at < Slot.BYTES; at += Long.BYTES) {
            RawMemory.putLong(table.slot(number) + at, RawMemory.getLong(slot + at));
        }
        RawMemory.putInt(table.annex(number) + Slot.ANNEX_SYN_WINDOW, RawMemory.getInt(annex + Slot.ANNEX_SYN_WINDOW));
        return true;
    }
}
