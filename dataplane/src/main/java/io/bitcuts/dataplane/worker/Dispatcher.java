package io.bitcuts.dataplane.worker;

import io.bitcuts.ports.frame.Descriptors;
import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Verdict;
import java.util.List;

/** Acts on the verdicts of the frames from one port: puts each that passes in the transmit buffer of its output port. */
final class Dispatcher {
    private static final int FORWARD_BITS = (1 << Action.CODE_BITS) - Action.FIRST_FORWARD_CODE;

    private final TxBuffer[] txBuffers;
    private final TxBuffer opposite;
    private final FrameCounters counters;
    private final boolean forward;

    Dispatcher(int port, List<TxQueue> txQueues, FrameCounters counters, boolean forward) {
        this.txBuffers = txQueues.stream()
                .map(txQueue -> new TxBuffer(txQueue, counters))
                .toArray(TxBuffer[]::new);
        // Ports pair up in the order given, and one without a partner answers itself.
        this.opposite = txBuffers[Math.min(port ^ 1, txBuffers.length - 1)];
        this.counters = counters;
        this.forward = forward;
    }

    /** Returns how many frames were denied. No frame may be waiting. */
    int dispatch(FrameBurst frames, int[] verdicts) {
        if (!forward) {
            return discard(frames.size(), verdicts);
        }
        return keepPermitted(frames, verdicts) ? frames.size() - opposite.waiting() : route(frames, verdicts);
    }

    /**
     * The usual case, without a branch on the verdict: every descriptor is copied, and that of a denied frame is
     * overwritten by the next. Declines if a frame is forwarded by number or is too long.
     */
    private boolean keepPermitted(FrameBurst frames, int[] verdicts) {
        long from = frames.descriptorsAddress();
        long first = opposite.frames().descriptorsAddress();
        long to = first;
        int count = frames.size();
        int maxFrameBytes = opposite.maxFrameBytes();
        int actions = 0;
        int room = 0;
        for (int index = 0; index < count; index++) {
            int verdict = verdicts[index];
            room |= maxFrameBytes - Descriptors.length(from, index);
            Descriptors.copy(Descriptors.at(from, index), to);
            to = Descriptors.at(to, verdict & Action.PERMIT_CODE);
            actions |= verdict;
        }
        boolean usual = (actions & FORWARD_BITS) == 0 && room >= 0;
        opposite.frames().size(usual ? (int) (to - first) / FrameBurst.DESCRIPTOR_BYTES : 0);
        return usual;
    }

    private int route(FrameBurst frames, int[] verdicts) {
        int denied = 0;
        for (int index = 0; index < frames.size(); index++) {
            int action = Verdict.actionCode(verdicts[index]);
            if (action == Action.DENY_CODE) {
                denied++;
            } else if (action == Action.PERMIT_CODE) {
                opposite.add(frames, index);
            } else if (action - Action.FIRST_FORWARD_CODE < txBuffers.length) {
                txBuffers[action - Action.FIRST_FORWARD_CODE].add(frames, index);
            } else {
                counters.dropped(Drop.NO_SUCH_PORT, 1);
            }
        }
        return denied;
    }

    private int discard(int count, int[] verdicts) {
        int passed = 0;
        for (int index = 0; index < count; index++) {
            passed += Integer.signum(Verdict.actionCode(verdicts[index]));
        }
        counters.dropped(Drop.NO_FORWARD, passed);
        return count - passed;
    }

    /** Transmits what fits, and returns how many frames still wait for room. */
    int send(long nowNs) {
        int waiting = 0;
        for (TxBuffer txBuffer : txBuffers) {
            txBuffer.send(nowNs);
            waiting += txBuffer.waiting();
        }
        return waiting;
    }

    void abandon() {
        for (TxBuffer txBuffer : txBuffers) {
            txBuffer.dropRest(Drop.SHUTDOWN);
        }
    }
}
