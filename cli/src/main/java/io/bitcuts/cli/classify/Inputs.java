package io.bitcuts.cli.classify;

import io.bitcuts.classifier.BadInputException;
import io.bitcuts.classifier.internal.format.ByteSources;
import io.bitcuts.classifier.internal.format.TextLines;
import io.bitcuts.classifier.internal.format.Traces;
import io.bitcuts.classifier.internal.rule.Space;
import io.bitcuts.dataplane.capture.CaptureReader;
import io.bitcuts.dataplane.capture.CapturedPacket;
import io.bitcuts.dataplane.packet.PacketParser;
import io.bitcuts.dataplane.packet.Parsed;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Streams the headers of a trace or the packets of a capture, of any length. */
final class Inputs {
    private Inputs() {}

    /** {@code beforeWaiting} runs before each read, so that a live pipe gets its answers at once. */
    static void forEach(Path file, Runnable beforeWaiting, Consumer<Parsed> inputs, Consumer<String> warnings) {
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
                readCapture(CaptureReader.of(bytes, name), inputs);
            } else {
                Traces.forEach(
                        TextLines.of(name, bytes, Long.MAX_VALUE),
                        key -> inputs.accept(new Parsed.Keyed(Space.whole(key.family()), key, false)),
                        warnings);
            }
        } catch (IOException failure) {
            throw new BadInputException(name + ": cannot be read: " + failure.getMessage(), failure);
        }
    }

    private static void readCapture(CaptureReader capture, Consumer<Parsed> inputs) {
        PacketParser parser = new PacketParser();
        for (CapturedPacket packet = capture.next(); packet != null; packet = capture.next()) {
            inputs.accept(parser.parse(packet));
        }
    }
}
