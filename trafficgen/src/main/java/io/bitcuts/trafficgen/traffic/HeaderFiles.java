package io.bitcuts.trafficgen.traffic;

import io.bitcuts.ports.capture.CaptureReader;
import io.bitcuts.ports.capture.CapturedPacket;
import io.bitcuts.ports.packet.PacketParser;
import io.bitcuts.ports.packet.Parsed;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.text.ByteSources;
import io.bitcuts.rules.text.TextLines;
import io.bitcuts.rules.trace.Traces;
import io.bitcuts.tables.leaves.LeafFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads the headers of a leaf file, trace or capture. It reads the file once, so that may be a pipe. */
final class HeaderFiles {
    static final int MAX_HEADERS = 8_000_000;

    private static final long MAX_TEXT_BYTES = 2_000_000_000L;

    private final String name;
    private final List<Key> keys = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();

    private HeaderFiles(String name) {
        this.name = name;
    }

    static Headers read(Path file) {
        String name = file.toString();
        try (InputStream input = ByteSources.unpacked(name, ByteSources.open(file))) {
            byte[] start = ByteSources.peek(input, LeafFile.HEADING_BYTES);
            HeaderFiles reader = new HeaderFiles(name);
            return CaptureReader.isCapture(start) ? reader.capture(input) : reader.text(start, input);
        } catch (IOException failure) {
            throw new InputException(name + ": cannot be read: " + failure.getMessage(), failure);
        }
    }

    /** Only the headers are taken. Sizes, payloads and timing are the generator's. */
    private Headers capture(InputStream input) {
        PacketParser parser = new PacketParser();
        long skipped = 0;
        try (CaptureReader packets = CaptureReader.of(input, name)) {
            for (CapturedPacket packet = packets.next(); packet != null; packet = packets.next()) {
                if (parser.parse(packet) instanceof Parsed.Keyed keyed
                        && !keyed.space().isLaterFragment()) {
                    add(keyed.key());
                } else {
                    skipped++;
                }
            }
        }
        if (skipped > 0) {
            notes.add("packets left out for being not IP, malformed or later fragments: " + skipped);
        }
        return new Headers(keys, 0, 0, notes);
    }

    private Headers text(byte[] start, InputStream input) {
        Optional<LeafFile.Heading> found = LeafFile.heading(name, start);
        try (TextLines lines = TextLines.of(name, input, MAX_TEXT_BYTES)) {
            Traces.forEach(lines, this::add, notes::add);
        }
        LeafFile.Heading heading = found.orElse(new LeafFile.Heading(keys.size(), 0, 0));
        if (heading.headers() != keys.size()) {
            notes.add(name + " was written with " + heading.headers() + " headers and now has " + keys.size());
        }
        return new Headers(keys, heading.leaves(), heading.unreachable(), notes);
    }

    private void add(Key key) {
        if (keys.size() == MAX_HEADERS) {
            throw new InputException(name + ": more than the limit of " + MAX_HEADERS + " headers; use a part of it");
        }
        keys.add(key);
    }
}
