package io.bitcuts.ports.vxlan;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.port.PortQueue;

/** One worker's socket. The worker makes the system calls itself, and none of them waits. */
record VxlanQueue(UdpSocket socket, TunnelReader reader, TunnelWriter writer) implements PortQueue {
    @Override
    public int receive(FrameBurst burst) {
        return reader.receive(burst);
    }

    @Override
    public int transmit(FrameBurst burst, int from) {
        return writer.transmit(burst, from);
    }
}
