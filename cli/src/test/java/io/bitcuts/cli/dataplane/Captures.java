package io.bitcuts.cli.dataplane;

import io.bitcuts.ports.packet.SampleFrames;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Small pcap files. */
final class Captures {
    private Captures() {}

    /** Pairs of frames to TCP port 80 and UDP port 53. */
    static Path webAndDns(Path file, int pairs) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(24 + 200 * pairs);
        bytes.putInt(0xA1B2C3D4).putInt(0x0002_0004).putLong(0).putInt(65_535).putInt(1);
        for (int index = 0; index < 2 * pairs; index++) {
            long transport = index % 2 == 0
                    ? Transport.of(1024 + index, 80, Transport.TCP, 0)
                    : Transport.of(1024 + index, 53, Transport.UDP, 0);
            byte[] frame = SampleFrames.plain(Key.ipv4(0xC000_0201, 0xC000_0202, transport));
            bytes.putLong(0).putInt(frame.length).putInt(frame.length).put(frame);
        }
        return Files.write(file, Arrays.copyOf(bytes.array(), bytes.position()));
    }
}
