package io.bitcuts.dataplane.connections;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.memory.RawMemory;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Some of the connections, in no useful order.
 *
 * @param next where the next page starts, or null after the last
 */
public record ConnectionPage(
        List<Row> connections, @Nullable Integer next) {
    private static final int MAX_ROWS = 2_000;

    /**
     * One connection. The source is the side that opened it, and the direction that of its first packet.
     *
     * @param sourcePort of ICMP, the identifier
     * @param destinationPort of ICMP, the request's type times 256 plus its code
     * @param state TCP's state as Linux names it; UNREPLIED or REPLIED for other protocols; or ENDED by a change
     * @param pair the pair of ports, from 0
     * @param vlans the outermost first
     */
    public record Row(
            int protocol,
            String source,
            int sourcePort,
            String destination,
            int destinationPort,
            String state,
            String direction,
            int pair,
            List<Integer> vlans,
            double expiresInSeconds) {}

    /** Takes no lock, so a connection that comes or goes meanwhile may be missing. */
    static ConnectionPage read(SlotTable table, int from, int used, int now) {
        List<Row> rows = new ArrayList<>();
        Tuple tuple = new Tuple();
        int number = from;
        for (; number < used && rows.size() < MAX_ROWS; number++) {
            long slot = table.slot(number);
            SlotTable.read(slot, table.annex(number), tuple);
            int status = RawMemory.getInt(slot + Slot.STATUS);
            int verdict = Slot.verdict(slot);
            int ticksLeft = Slot.ticksLeft(slot, now);
            VarHandle.acquireFence();
            if (tuple.low != 0 && ticksLeft > 0 && table.holds(number, tuple)) {
                rows.add(row(tuple, status, verdict, ticksLeft));
            }
        }
        return new ConnectionPage(rows, number < used ? number : null);
    }

    private static Row row(Tuple tuple, int status, int verdict, int ticksLeft) {
        Family family = tuple.ipv6() ? Family.IPV6 : Family.IPV4;
        KeyBurst scratch = KeyBurst.holding(Key.ofWords(family, _ -> 0));
        tuple.writeKey(scratch, 0, 0);
        Key key = scratch.key(0);
        List<Integer> vlans = new ArrayList<>();
        for (long left = tuple.vlans(); left != 0; left >>>= IpHeaders.VLAN_BITS) {
            vlans.addFirst((int) left & (1 << IpHeaders.VLAN_BITS) - 1);
        }
        String replied = (status & Slot.REPLIED) == 0 ? "UNREPLIED" : "REPLIED";
        String state = tuple.protocol() == Transport.TCP ? TcpStatus.stateName(status) : replied;
        return new Row(
                tuple.protocol(),
                Address.of(key, family.sourceField()).toString(),
                tuple.swapped == 0 ? tuple.lowPort() : tuple.highPort(),
                Address.of(key, family.destinationField()).toString(),
                tuple.swapped == 0 ? tuple.highPort() : tuple.lowPort(),
                Slot.ended(verdict) ? "ENDED" : state,
                Slot.direction(verdict).toString(),
                tuple.pair(),
                vlans,
                (double) ticksLeft / Ticks.PER_SECOND);
    }
}
