package io.bitcuts.dataplane.worker;

import io.bitcuts.ports.packet.Reason;
import io.bitcuts.ports.packet.Wire;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.agrona.concurrent.status.AtomicCounter;

/** What became of one worker's frames of one direction. The worker writes, and any thread may read. */
public final class FrameCounters {
    private final AtomicCounter arrived = Counters.create();
    private final AtomicCounter transmitted = Counters.create();
    private final AtomicCounter receivedBytes = Counters.create();
    private final AtomicCounter deniedByRules = Counters.create();
    private final AtomicCounter[] deniedKeyless = Counters.create(Reason.values().length);
    private final AtomicCounter[] dropped = Counters.create(Drop.values().length);

    void arrived(int frames) {
        arrived.getAndAddRelease(frames);
    }

    void received(int frames, long bufferBytes) {
        receivedBytes.getAndAddRelease(bufferBytes + (long) frames * Wire.FCS_BYTES);
    }

    void transmitted(int frames) {
        transmitted.getAndAddRelease(frames);
    }

    void deniedByRules(int frames) {
        deniedByRules.getAndAddRelease(frames);
    }

    void denied(Reason reason) {
        deniedKeyless[reason.ordinal()].getAndAddRelease(1);
    }

    void dropped(Drop reason, int frames) {
        dropped[reason.ordinal()].getAndAddRelease(frames);
    }

    Counts read() {
        Map<String, Long> drops = new LinkedHashMap<>();
        for (Drop reason : Drop.values()) {
            drops.put(reason.toString(), dropped[reason.ordinal()].get());
        }
        Map<String, Long> denials = new LinkedHashMap<>();
        denials.put(Counts.BY_RULES, deniedByRules.get());
        for (Reason reason : Reason.values()) {
            // Workers see whole frames only.
            if (reason != Reason.SNAPPED) {
                denials.put(reason.toString(), deniedKeyless[reason.ordinal()].get());
            }
        }
        return new Counts(
                transmitted.get(),
                Collections.unmodifiableMap(drops),
                Collections.unmodifiableMap(denials),
                receivedBytes.get(),
                // Read last, so that it is never behind the rest.
                arrived.get());
    }
}
