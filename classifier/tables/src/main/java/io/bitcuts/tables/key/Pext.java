package io.bitcuts.tables.key;

import io.bitcuts.tables.memory.RawMemory;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.ValueLayout;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Gathers the bits of a word that a mask chooses. Where the CPU lacks the instruction, or spends tens of cycles on it in
 * microcode, a table does it for one byte of the mask at a time.
 */
public final class Pext {
    /** Zen 3. */
    private static final int FIRST_FAST_AMD_FAMILY = 25;

    private static final int BYTE_VALUES = 256;

    public static final boolean IS_FAST = isFast(firstCpu());

    private Pext() {}

    /** The same as {@link Long#compress}. */
    public static long extract(long word, long mask) {
        return IS_FAST ? Long.compress(word, mask) : byTable(word, mask);
    }

    static long byTable(long word, long mask) {
        long gathered = 0;
        for (long left = mask; left != 0; ) {
            int shift = highestByteShift(left);
            int maskByte = (int) (left >>> shift);
            gathered = gathered << Integer.bitCount(maskByte) | inRow(row(maskByte), word >>> shift & maskByte);
            left ^= (long) maskByte << shift;
        }
        return gathered;
    }

    /** Where the highest byte that is not zero starts. */
    public static int highestByteShift(long mask) {
        return (Long.SIZE - 1 - Long.numberOfLeadingZeros(mask)) & -Byte.SIZE;
    }

    /** The address of the table's row for a byte of a mask. */
    public static long row(int maskByte) {
        return Rows.FIRST + (long) maskByte * BYTE_VALUES;
    }

    public static int inRow(long row, long valueByte) {
        return Byte.toUnsignedInt(RawMemory.getByte(row + valueByte));
    }

    /** Judges one CPU's lines of {@code /proc/cpuinfo}. Without any, the instruction gets the benefit of the doubt. */
    public static boolean isFast(List<String> cpu) {
        String family = value(cpu, "cpu family");
        boolean microcoded = List.of("AuthenticAMD", "HygonGenuine").contains(value(cpu, "vendor_id"))
                && family.matches("[0-9]{1,4}")
                && Integer.parseInt(family) < FIRST_FAST_AMD_FAMILY;
        return cpu.isEmpty()
                || (!microcoded && List.of(value(cpu, "flags").split(" ", -1)).contains("bmi2"));
    }

    private static String value(List<String> cpu, String label) {
        for (String line : cpu) {
            if (line.startsWith(label)) {
                return line.substring(line.indexOf(':') + 1).strip();
            }
        }
        return "";
    }

    private static List<String> firstCpu() {
        try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"), StandardCharsets.ISO_8859_1)) {
            return lines.takeWhile(line -> !line.isEmpty()).toList();
        } catch (IOException notLinux) {
            return List.of();
        }
    }

    /** Filled on first use. */
    private static final class Rows {
        static final long FIRST = fill();

        private static long fill() {
            byte[] rows = new byte[BYTE_VALUES * BYTE_VALUES];
            for (int mask = 1; mask < BYTE_VALUES; mask++) {
                int lowest = Integer.lowestOneBit(mask);
                for (int value = 0; value < BYTE_VALUES; value++) {
                    int higherBits = rows[(mask - lowest) * BYTE_VALUES + value];
                    rows[mask * BYTE_VALUES + value] = (byte) (higherBits << 1 | ((value & lowest) == 0 ? 0 : 1));
                }
            }
            return Arena.global().allocateFrom(ValueLayout.JAVA_BYTE, rows).address();
        }
    }
}
