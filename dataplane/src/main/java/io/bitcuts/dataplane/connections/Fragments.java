package io.bitcuts.dataplane.connections;

import io.bitcuts.ports.packet.Wire;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.tables.memory.RawMemory;

/**
 * One worker's way to what became of first fragments, so that later ones can follow them. They have a small table of
 * their own, in which the oldest gives way, so they neither take a connection's room nor lack any. A slot's tuple has
 * the datagram's identification for ports, and in place of TCP's sides:
 *
 * <pre>
 * 16        20            24           28
 * | state   | TCP's ports | TCP's base | whether those two are set |
 * </pre>
 *
 * The state has {@link Slot#REVERSE}, since a fragment must go the way of its first. The base is the sequence number that offset 0 of the datagram would have.
 */
final class Fragments {
    private static final int STATE = Slot.SIDES;
    private static final int PORTS = STATE + 4;
    private static final int BASE = STATE + 8;
    private static final int IS_TCP = STATE + 12;

    private final SlotTable table;
    private final SlotPool pool;
    private final SlotTable connections;
    private final int[] timeouts;
    private final IpHeaders headers = new IpHeaders();
    private final Tuple tuple = new Tuple();
    private final TcpSegment segment = new TcpSegment();

    Fragments(Connections shared) {
        this.table = shared.fragmentTable();
        this.pool = shared.fragmentPool();
        this.connections = shared.table();
        this.timeouts = shared.timeouts();
    }

    private boolean name(long pairBits, long frame, int length) {
        if (!headers.readFrame(frame, length)) {
            return false;
        }
        headers.protocol = headers.fragmentProtocol;
        tuple.set(pairBits, headers, headers.fragmentId >>> Short.SIZE, headers.fragmentId & 0xFFFF);
        table.hash(tuple);
        return true;
    }

    void remember(Packet first, int verdict, long pairBits, int directionBit, long frame, int length, int now) {
        if (!name(pairBits, frame, length)) {
            return;
        }
        pool.lock();
        int number = table.find(tuple);
        number = number == SlotIndex.NONE ? pool.take(tuple, now) : number;
        if (number != SlotIndex.NONE) {
            long slot = table.slot(number);
            table.lock(slot);
            int status = table.write(number, tuple);
            RawMemory.putInt(slot + STATE, first.state | directionBit);
            RawMemory.putInt(slot + Slot.VERDICT, verdict);
            if (first.isTcp() && first.state != Tracker.INVALID) {
                segment.read(first.header, first.bytes);
                RawMemory.putInt(slot + PORTS, (int) Wire.u32(first.header));
                RawMemory.putInt(slot + BASE, segment.end - (int) (headers.end - headers.fragmentable));
                RawMemory.putInt(slot + IS_TCP, 1);
            }
            Slot.expireAt(slot, now + timeouts[(headers.ipv6 ? Timeout.FRAGMENT6 : Timeout.FRAGMENT).ordinal()]);
            Slot.unlock(slot, status);
        }
        pool.unlock();
    }

    /** Gives a later fragment the state and the verdict of its first. Returns false if that is not known. */
    boolean recall(Packet later, long pairBits, int directionBit, long frame, int length, int now) {
        int number = name(pairBits, frame, length) ? table.find(tuple) : SlotIndex.NONE;
        if (number == SlotIndex.NONE) {
            return false;
        }
        long slot = table.slot(number);
        int status = table.lock(slot);
        later.state = RawMemory.getInt(slot + STATE) ^ directionBit;
        boolean known = table.holds(number, tuple) && Slot.ticksLeft(slot, now) > 0 && later.state >= 0;
        later.firstVerdict = Slot.verdict(slot);
        boolean tcp = RawMemory.getInt(slot + IS_TCP) != 0;
        int ports = RawMemory.getInt(slot + PORTS);
        int base = RawMemory.getInt(slot + BASE);
        Slot.unlock(slot, status);
        if (known && tcp) {
            extend(pairBits, ports, base + headers.fragmentOffsetBytes + (int) (headers.end - headers.fragmentable));
        }
        return known;
    }

    /** A first fragment does not tell how long its segment is, and the peer will acknowledge all of it. */
    private void extend(long pairBits, int ports, int end) {
        headers.protocol = Transport.TCP;
        tuple.set(pairBits, headers, ports >>> Short.SIZE, ports & 0xFFFF);
        tuple.sort();
        connections.hash(tuple);
        int number = connections.find(tuple);
        if (number != SlotIndex.NONE) {
            long slot = connections.slot(number);
            int status = connections.lock(slot);
            long sent = TcpWindow.side(slot, Slot.side(status, tuple)) + TcpWindow.END;
            if (connections.holds(number, tuple) && end - RawMemory.getInt(sent) > 0) {
                RawMemory.putInt(sent, end);
            }
            Slot.unlock(slot, status);
        }
    }
}
