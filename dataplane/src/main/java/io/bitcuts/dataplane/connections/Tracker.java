package io.bitcuts.dataplane.connections;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.packet.Wire;
import io.bitcuts.rules.guard.ConnectionState;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.tables.memory.RawMemory;

/** One worker's way to the connections: it tells a packet's state before the verdict, and opens a connection after. */
final class Tracker {
    static final int NEW = ConnectionState.NEW.ordinal();
    static final int ESTABLISHED = ConnectionState.ESTABLISHED.ordinal();
    static final int RELATED = ConnectionState.RELATED.ordinal();
    static final int INVALID = ConnectionState.INVALID.ordinal();
    static final int UNTRACKED = ConnectionState.UNTRACKED.ordinal();

    /** UDP that goes on for longer than this after its start is a stream, and not a query. */
    private static final int QUERY_TICKS = 2 * Ticks.PER_SECOND;

    private static final int STREAM_FROM = Slot.SIDES;

    private final SlotTable table;
    private final SlotPool pool;
    private final SlotIndex index;
    private final Connections shared;
    private final TcpTracker tcp;
    private final int[] timeouts;
    private final int[] cells = new int[FrameBurst.CAPACITY];

    /** Keeps the JIT from dropping the loads that fetch slots ahead. */
    @SuppressWarnings("UnusedVariable")
    private int fetched;

    Tracker(Connections shared) {
        this.shared = shared;
        this.table = shared.table();
        this.pool = shared.pool();
        this.index = table.index();
        this.timeouts = shared.timeouts();
        this.tcp = new TcpTracker(timeouts);
    }

    /** Gives hashed packets their hints. Each step is a short loop of its own, so that its cache misses overlap. */
    void lookAhead(Packet[] packets, int count) {
        for (int at = 0; at < count; at++) {
            cells[at] = index.cell(index.home(packets[at].hash));
        }
        for (int at = 0; at < count; at++) {
            Packet packet = packets[at];
            int number = index.slotOf(cells[at], packet.hash);
            number = number == SlotIndex.NONE ? index.first(packet.hash) : number;
            packet.hint = number;
            cells[at] = Math.max(0, number);
        }
        int sum = 0;
        for (int at = 0; at < count; at++) {
            sum += RawMemory.getInt(table.slot(cells[at]) + Slot.STATUS);
        }
        fetched = sum;
    }

    /** Looks again for a packet whose connection may have opened since {@link #lookAhead}. */
    void lookAgain(Packet packet) {
        packet.hint = index.first(packet.hash);
    }

    /** Sets a packet's state, and brings its connection up to date. That does not wait for the verdict, as in Linux. */
    void see(Packet packet, int now) {
        packet.opens = false;
        if (packet.kind > Packet.ICMP_ERROR) {
            packet.state = packet.kind == Packet.UNTRACKED ? UNTRACKED : INVALID;
            return;
        }
        for (int number = packet.hint; number != SlotIndex.NONE; number = table.find(packet)) {
            long slot = table.slot(number);
            int status = table.lock(slot);
            if (table.holds(number, packet)) {
                if (follow(packet, number, status, now)) {
                    return;
                }
                break;
            }
            Slot.unlock(slot, status);
        }
        packet.opens = packet.isTcp() ? TcpSegment.canOpen(packet.tcpFlags()) : packet.kind == Packet.FLOW;
        packet.state = packet.opens ? NEW : INVALID;
    }

    /**
     * The short cut for a plain frame that has its tuple and its hint, and only continues a connection. Returns whether it
     * has done all that {@link #see} would; if not, it has changed nothing.
     */
    boolean seePlainly(Packet packet, long frame, int length, int now) {
        if (packet.hint == SlotIndex.NONE) {
            return false;
        }
        long slot = table.slot(packet.hint);
        int status = table.lock(slot);
        int side = Slot.side(status, packet);
        int verdict = Slot.verdict(slot);
        int next = TcpWindow.DECLINED;
        if (SlotTable.holdsEnds(slot, packet) && Slot.ticksLeft(slot, now) > 0 && !Slot.ended(verdict)) {
            if (packet.protocol() == Transport.TCP) {
                long header = frame + PacketReader.PLAIN_TRANSPORT;
                packet.likeFirst = Wire.u8(header + TcpSegment.FLAGS_OFFSET) == Slot.firstFlags(slot);
                next = tcp.updatePlainly(slot, status, side, header, PacketReader.plainBytes(frame, length), now);
            } else {
                packet.likeFirst = true;
                Slot.expireAt(slot, now + timeout(packet, slot, status, now));
                next = status;
            }
        }
        if (next == TcpWindow.DECLINED) {
            Slot.unlock(slot, status);
            return false;
        }
        packet.opens = false;
        packet.firstVerdict = verdict;
        packet.side = side;
        unlockAfter(packet, slot, next);
        return true;
    }

    /** Unlocks the slot. Returns false if its connection is over, so that the packet has none. */
    private boolean follow(Packet packet, int number, int status, int now) {
        long slot = table.slot(number);
        int side = Slot.side(status, packet);
        int verdict = Slot.verdict(slot);
        if (Slot.ticksLeft(slot, now) <= 0 || (Slot.ended(verdict) && startsAnew(packet, side))) {
            Slot.unlock(slot, status);
            return false;
        }
        packet.firstVerdict = verdict;
        packet.side = side;
        if (packet.kind == Packet.ICMP_ERROR) {
            Slot.unlock(slot, status);
            packet.state = RELATED;
            return true;
        }
        if (packet.protocol() == Transport.TCP) {
            return followTcp(packet, number, status, now);
        }
        Slot.expireAt(slot, now + timeout(packet, slot, status, now));
        packet.likeFirst = true;
        unlockAfter(packet, slot, status);
        return true;
    }

    private boolean followTcp(Packet packet, int number, int status, int now) {
        long slot = table.slot(number);
        tcp.segment.read(packet.header, packet.bytes);
        int result = tcp.update(slot, table.annex(number), status, packet.side, now);
        if (result == TcpTracker.VALID) {
            packet.likeFirst = tcp.segment.flags == Slot.firstFlags(slot);
            unlockAfter(packet, slot, tcp.status());
        } else {
            Slot.unlock(slot, tcp.status());
            packet.state = INVALID;
        }
        if (TcpStatus.closed(tcp.status()) && !TcpStatus.closed(status)) {
            shared.closed(number);
        }
        return result != TcpTracker.REOPENS;
    }

    private static void unlockAfter(Packet packet, long slot, int status) {
        int replied = status | packet.side * Slot.REPLIED;
        Slot.unlock(slot, replied);
        packet.state = NEW + (ESTABLISHED - NEW) * ((replied & Slot.REPLIED) / Slot.REPLIED);
    }

    /** Whether a packet of a connection that the rules ended may ask them for a new one. */
    private static boolean startsAnew(Packet packet, int side) {
        return packet.isTcp()
                ? TcpSegment.kindOf(packet.tcpFlags()) == TcpSegment.SYN
                : packet.kind == Packet.FLOW && side == 0;
    }

    private int timeout(Packet packet, long slot, int status, int now) {
        int protocol = packet.protocol();
        if (protocol == Transport.UDP || protocol == Transport.UDP_LITE) {
            boolean stream = (status & Slot.REPLIED) != 0 && now - RawMemory.getInt(slot + STREAM_FROM) > 0;
            return timeouts[(stream ? Timeout.UDP_STREAM : Timeout.UDP).ordinal()];
        }
        boolean icmp = protocol == Transport.ICMP || protocol == Transport.ICMPV6;
        return timeouts[(icmp ? Timeout.ICMP : Timeout.GENERIC).ordinal()];
    }

    /**
     * Opens the connection of a permitted packet, under the pool's lock. Returns its slot, or {@link SlotIndex#NONE}
     * if there is no room.
     */
    int open(Packet packet, int verdict, int now) {
        int number = table.find(packet);
        boolean known = number != SlotIndex.NONE;
        number = known ? number : pool.take(packet, now);
        if (number == SlotIndex.NONE) {
            return number;
        }
        long slot = table.slot(number);
        int status = table.lock(slot);
        if (packet.isTcp()) {
            tcp.segment.read(packet.header, packet.bytes);
        }
        if (known && Slot.ticksLeft(slot, now) > 0 && !Slot.ended(Slot.verdict(slot))) {
            // An earlier packet of this burst, or another worker, has opened it meanwhile.
            Slot.unlock(slot, join(packet, number, status, now));
            return number;
        }
        if (known) {
            pool.reuse(number);
        }
        status = table.write(number, packet);
        RawMemory.putInt(slot + Slot.VERDICT, verdict);
        if (packet.isTcp()) {
            tcp.open(slot, status, now);
            status = tcp.status();
        } else {
            RawMemory.putInt(slot + STREAM_FROM, now + QUERY_TICKS);
            Slot.expireAt(slot, now + timeout(packet, slot, status, now));
        }
        Slot.unlock(slot, status);
        return number;
    }

    private int join(Packet packet, int number, int status, int now) {
        int side = Slot.side(status, packet);
        if (!packet.isTcp()) {
            return status | side * Slot.REPLIED;
        }
        boolean valid = tcp.update(table.slot(number), table.annex(number), status, side, now) == TcpTracker.VALID;
        return tcp.status() | (valid ? side * Slot.REPLIED : 0);
    }
}
