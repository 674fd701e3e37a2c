package io.bitcuts.ports.link;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.ports.port.LinkState;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.shim.HostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Steps a watch by hand, over links that take seconds to negotiate, which a veth never does. */
class LinkWatchTest {
    private static final Duration STEP = Duration.ofMillis(50);
    private static final Duration NEGOTIATION = Duration.ofSeconds(4);

    private final Copper left = new Copper();
    private final Copper right = new Copper();
    private final List<String> lines = new ArrayList<>();
    private final LinkWatch watch = new LinkWatch(List.of(left, right), List.of("left", "right"));
    private long nowNs;

    @BeforeEach
    void listen() {
        watch.reportTo(line -> lines.add(line.replaceAll(";.*| after .*", "")));
    }

    @Test
    void aLinkThatNegotiatesDoesNotTakeItsPartnerDown() {
        watch.mirrorLinks();
        left.plug(false);
        pass(60);
        assertThat(right.on).isFalse();
        left.plug(true);
        pass(60);
        assertThat(lines)
                .containsExactly(
                        "warning: port left has no link",
                        "warning: port right is held down until left is back",
                        "port left is back",
                        "port right is back");
    }

    @Test
    void aCableThatWasPulledWhileItsLinkWasHeldIsMirroredInTurn() {
        watch.mirrorLinks();
        left.plug(false);
        pass(1);
        right.plug(false);
        left.plug(true);
        pass(60);
        assertThat(List.of(left.on, right.on)).containsExactly(false, true);
        right.plug(true);
        pass(60);
        assertThat(List.of(left.linkState(), right.linkState())).containsOnly(LinkState.UP);
    }

    @Test
    void closingLetsAHeldLinkGo() {
        watch.mirrorLinks();
        right.plug(false);
        pass(1);
        assertThat(left.on).isFalse();
        watch.close();
        assertThat(left.on).isTrue();
    }

    @Test
    void aPortThatRefusesIsAskedAgainAndToldOfOnce() {
        left.refusals = 5;
        left.stale = true;
        pass(1);
        assertThat(left.stale).isTrue();
        pass(2);
        assertThat(lines)
                .containsExactly(
                        "warning: port left has a new MTU",
                        "warning: port left cannot be opened again yet: it is busy",
                        "port left is back");
    }

    private void pass(int seconds) {
        for (long step = 0; step < Duration.ofSeconds(seconds).dividedBy(STEP); step++) {
            nowNs += STEP.toNanos();
            watch.step(nowNs);
        }
    }

    private final class Copper implements Port {
        private boolean plugged = true;
        private boolean on = true;
        private boolean stale;
        private int refusals;
        private long linkedFromNs;

        void plug(boolean in) {
            plugged = in;
            linkedFromNs = nowNs + NEGOTIATION.toNanos();
        }

        @Override
        public void switchLink(boolean wanted) {
            on = wanted;
            linkedFromNs = nowNs + NEGOTIATION.toNanos();
        }

        @Override
        public LinkState linkState() {
            if (stale) {
                return LinkState.stale("has a new MTU");
            }
            return plugged && on && nowNs >= linkedFromNs ? LinkState.UP : LinkState.down("has no link");
        }

        @Override
        public void reopen() {
            if (refusals-- > 0) {
                throw new HostException("it is busy");
            }
            stale = false;
        }

        @Override
        public String description() {
            return "copper";
        }

        @Override
        public PortQueue queue(int worker) {
            throw new UnsupportedOperationException();
        }

        @Override
        public int maxFrameBytes() {
            return 1518;
        }

        @Override
        public void close() {}
    }
}
