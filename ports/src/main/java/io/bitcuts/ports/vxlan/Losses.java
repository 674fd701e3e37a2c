package io.bitcuts.ports.vxlan;

import java.util.concurrent.atomic.AtomicLong;

/** What a port's sockets could not pass on. */
final class Losses {
    final AtomicLong notVxlan = new AtomicLong();
    final AtomicLong otherVni = new AtomicLong();
    final AtomicLong tooLong = new AtomicLong();
    final AtomicLong receiveErrors = new AtomicLong();
    final AtomicLong transmitErrors = new AtomicLong();
}
