package io.bitcuts.rules.format.prefixes;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.StoredLines;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether the number after a bare address is a count, as in {@code 198.51.100.7 9}, or a prefix length that lacks
 * its slash, as in {@code 10.0.0.0 8}. The whole column decides, and only a file that has one pays for the pass.
 */
final class CountColumn {
    private final StoredLines lines;
    private @Nullable Boolean holdsCounts;

    CountColumn(StoredLines lines) {
        this.lines = lines;
    }

    /** It does if, on most lines, the number cannot be the length or the size of a prefix that starts at the address. */
    boolean holdsCounts() {
        if (holdsCounts == null) {
            int[] lead = {0};
            lines.forEach((_, line) -> {
                lead[0] += vote(PrefixListFile.words(line));
                return true;
            });
            holdsCounts = lead[0] > 0;
        }
        return holdsCounts;
    }

    private static int vote(Tokens words) {
        if (!Address.resembles(words.peek()) || !Numbers.isDecimal(words.peek(1))) {
            return 0;
        }
        try {
            Address address = Address.parse(words.peek());
            long length = Numbers.parse(words.peek(1), 1L << 40, "count");
            boolean fits = length <= address.family().addressBits()
                    && Network.prefix(address, (int) length).value().equals(address);
            // The registries write a network as its first address and its size.
            int hostBits = Long.numberOfTrailingZeros(length);
            boolean isSize = address.family() == Family.IPV4
                    && Long.bitCount(length) == 1
                    && hostBits >= Byte.SIZE
                    && hostBits < Integer.SIZE
                    && Network.prefix(address, Integer.SIZE - hostBits).value().equals(address);
            return fits || isSize ? -1 : 1;
        } catch (InputException _) {
            // It is reported when the line is read.
            return 0;
        }
    }
}
