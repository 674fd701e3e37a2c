package io.bitcuts.rules.trace;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.guard.AssumedFields;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.KeyText;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.PortRange;
import io.bitcuts.rules.syntax.Protocols;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.TextLines;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Header traces: {@code source destination sport dport protocol} on each line. Further columns are ignored, except
 * {@code flags=syn+ack}, {@code icmp=8/0} and those of a {@link TraceLine}.
 */
public final class Traces {
    private static final long MAX_IPV4 = 0xFFFF_FFFFL;

    private Traces() {}

    /** All the headers of a file, which has at least one. */
    public static List<Key> read(Path file) {
        List<Key> keys = new ArrayList<>();
        try (TextLines lines = TextLines.open(file)) {
            forEach(lines, keys::add, _ -> {});
        }
        return keys;
    }

    /** Streams the headers. It stops at the first bad line, and refuses input without any header. */
    public static void forEach(TextLines lines, Consumer<Key> headers, Consumer<String> warnings) {
        forEachLine(lines, line -> headers.accept(line.key()), warnings);
    }

    /** The same, with what the further columns say. */
    public static void forEachLine(TextLines lines, Consumer<TraceLine> headers, Consumer<String> warnings) {
        boolean first = true;
        boolean empty = true;
        long timeNs = TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis());
        for (String line = lines.next(); line != null; line = lines.next()) {
            String text = Tokens.before(line, "#");
            Tokens words = words(text);
            if (!words.hasNext()) {
                continue;
            }
            if (first && Tokens.isTitle(text)) {
                warnings.accept(
                        lines.name() + ":" + lines.lineNumber() + ": skipped as a title: " + Tokens.quote(text));
            } else {
                TraceLine header = new TraceLine(parse(words, lines), AssumedFields.DEFAULTS, timeNs);
                header = text.contains("=") ? withColumns(header, words(text), lines) : header;
                timeNs = header.timeNs();
                headers.accept(header);
                empty = false;
            }
            first = false;
        }
        if (empty) {
            throw new InputException(lines.name() + ": the trace is empty: it holds no headers");
        }
    }

    private static TraceLine withColumns(TraceLine bare, Tokens words, TextLines place) {
        TraceLine line = bare;
        try {
            while (words.hasNext()) {
                line = line.with(words.next("a column"));
            }
        } catch (InputException bad) {
            throw place.error(String.valueOf(bad.getMessage()));
        }
        return line;
    }

    private static Tokens words(String line) {
        return new Tokens(Tokens.split(line, ",;\""));
    }

    private static Key parse(Tokens words, TextLines place) {
        try {
            return parse(words);
        } catch (InputException bad) {
            throw place.error(bad.getMessage() + "; a trace line is 'source destination sport dport protocol'");
        }
    }

    /** Reads one line. An error names no place. */
    public static Key parse(String line) {
        return parse(words(line));
    }

    private static Key parse(Tokens words) {
        Address source = address(words.next("the source address"));
        Address destination = address(words.next("the destination address"));
        if (source.family() != destination.family()) {
            throw new InputException("the header mixes IPv4 and IPv6");
        }
        int sourcePort = Numbers.parseInt(words.next("the source port"), PortRange.MAX_PORT, "port");
        int destinationPort = Numbers.parseInt(words.next("the destination port"), PortRange.MAX_PORT, "port");
        int protocol = Protocols.NAMES.parse(words.next("the protocol"));
        long transport = Transport.of(sourcePort, destinationPort, protocol, detail(words));
        return source.family() == Family.IPV4
                ? Key.ipv4((int) source.piece(0), (int) destination.piece(0), transport)
                : Key.ipv6(source.high(), source.low(), destination.high(), destination.low(), transport);
    }

    private static Address address(String word) {
        return Address.resembles(word) ? Address.parse(word) : Address.ipv4(Numbers.parse(word, MAX_IPV4, "address"));
    }

    private static int detail(Tokens words) {
        int detail = 0;
        while (words.hasNext()) {
            String column = Tokens.lower(words.next("a column"));
            if (column.startsWith("flags=")) {
                for (String flag : Tokens.split(column.substring("flags=".length()), "+")) {
                    detail |= Protocols.TCP_FLAGS.parse(flag);
                }
                if (Protocols.TCP_FLAGS.find(words.peek()) != null) {
                    throw new InputException("join TCP flags with '+', as in flags=syn+ack");
                }
            } else if (column.startsWith("icmp=")) {
                Tokens parts = new Tokens(Tokens.split(column.substring("icmp=".length()), "/"));
                detail = Numbers.parseInt(parts.next("the ICMP type"), 255, "ICMP type") << Byte.SIZE;
                detail |= parts.hasNext() ? Numbers.parseInt(parts.next("the code"), 255, "ICMP code") : 0;
            }
        }
        return detail;
    }

    /** The line that reads back as this key, in the spelling that ClassBench's and DPDK's tools take. */
    public static String line(Key key) {
        long transport = key.transport();
        return address(key, key.family().sourceField())
                + "\t" + address(key, key.family().destinationField())
                + "\t" + Transport.sourcePort(transport)
                + "\t" + Transport.destinationPort(transport)
                + "\t" + Transport.protocol(transport)
                + KeyText.detail(transport, "\t");
    }

    private static String address(Key key, int firstField) {
        return key.family() == Family.IPV4
                ? Long.toString(key.field(firstField))
                : Address.of(key, firstField).toFullString();
    }
}
