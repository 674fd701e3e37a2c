package io.bitcuts.cli.classify;

import io.bitcuts.ports.capture.CaptureReader;
import io.bitcuts.ports.capture.CapturedPacket;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.text.ByteSources;
import io.bitcuts.rules.text.TextLines;
import io.bitcuts.rules.trace.TraceLine;
import io.bitcuts.rules.trace.Traces;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Streams the headers of a trace or the packets of a capture, of any length. */
final class Inputs {
    private Inputs() {}

    /** {@code beforeWaiting} runs before each read, so that a live pipe gets its answers at once. */
    static void forEach(
            Path file,
            Runnable beforeWaiting,
            Consumer<TraceLine> lines,
            Consumer<CapturedPacket> packets,
            Consumer<String> warnings) {
        boolean standardInput = file.toString().equals("-");
        String name = standardInput ? "standard input" : file.toString();
        InputStream stored = new FilterInputStream(standardInput ? System.in : ByteSources.open(file)) {
            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                beforeWaiting.run();
                return super.read(bytes, offset, length);
            }
        };
        try (InputStream bytes = ByteSources.unpacked(name, stored)) {
            if (CaptureReader.isCapture(ByteSources.peek(bytes, CaptureReader.SNIFF_BYTES))) {
                readCapture(CaptureReader.of(bytes, name), packets);
            } else {
                Traces.forEachLine(TextLines.of(name, bytes, Long.MAX_VALUE), lines, warnings);
            }
        } catch (IOException failure) {
            throw new InputException(name + ": cannot be read: " + failure.getMessage(), failure);
        }
    }

    private static void readCapture(CaptureReader capture, Consumer<CapturedPacket> packets) {

        for (CapturedPacket packet = capture.next(); packet != null; packet = capture.next()) {
            packets.accept(packet);
        }
    }
}
