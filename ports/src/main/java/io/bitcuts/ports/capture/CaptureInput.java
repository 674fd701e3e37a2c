package io.bitcuts.ports.capture;

import io.bitcuts.rules.InputException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The bytes of a capture, in its byte order, with the place reached for messages. */
final class CaptureInput {
    private final BufferedInputStream stream;
    private final String name;
    private ByteOrder order = ByteOrder.BIG_ENDIAN;
    private long packets;

    CaptureInput(BufferedInputStream stream, String name) {
        this.stream = stream;
        this.name = name;
    }

    void order(ByteOrder newOrder) {
        order = newOrder;
    }

    byte[] peek(int count) throws IOException {
        stream.mark(count);
        byte[] bytes = stream.readNBytes(count);
        stream.reset();
        return bytes;
    }

    boolean atEnd() throws IOException {
        return peek(1).length == 0;
    }

    ByteBuffer read(int count) throws IOException {
        return ByteBuffer.wrap(bytes(count)).order(order);
    }

    private byte[] bytes(int count) throws IOException {
        byte[] bytes = new byte[count];
        if (stream.readNBytes(bytes, 0, count) < count) {
            throw new EOFException();
        }
        return bytes;
    }

    /** Reads rather than seeks, since a pipe cannot seek and a file would seek past its end. */
    void skip(long count) throws IOException {
        for (long left = count; left > 0; left -= CapturedPacket.MAX_BYTES) {
            bytes((int) Math.min(left, CapturedPacket.MAX_BYTES));
        }
    }

    CapturedPacket packet(int linkNumber, long timestampNs, long capturedBytes, long originalBytes) throws IOException {
        if (capturedBytes > CapturedPacket.MAX_BYTES) {
            throw error("a packet of " + capturedBytes + " bytes is over the limit of " + CapturedPacket.MAX_BYTES);
        }
        return link(linkNumber).asEthernet(timestampNs, bytes((int) capturedBytes), originalBytes);
    }

    LinkType link(int number) {
        LinkType link = LinkType.numbered(number);
        if (link == null) {
            throw error(
                    "link type " + number + " is not supported; Ethernet, raw IP, Linux cooked and BSD loopback are");
        }
        return link;
    }

    void countPacket() {
        packets++;
    }

    InputException error(String cause) {
        return new InputException(name + ": " + (packets == 0 ? "" : "after packet " + packets + ": ") + cause);
    }
}
