package io.bitcuts.dataplane.takeover;

import io.bitcuts.dataplane.takeover.TakeOverChannel.Offer;
import io.bitcuts.ports.port.XdpLink;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** The dataplane that takes over, as the running one sees it. */
public final class Successor implements AutoCloseable {
    /** It may have to build again, for rules that changed while it warmed up. Frames flow meanwhile. */
    private static final Duration BUILD_PATIENCE = Duration.ofMinutes(5);

    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final TakeOverChannel channel;
    private final List<XdpLink> links;

    /** What it asks for, in this order. */
    public enum Step {
        LISTENERS(TakeOverChannel.LISTENERS),
        PORTS(TakeOverChannel.PORTS),
        FORWARDING(TakeOverChannel.FORWARDING);

        private final int code;

        Step(int code) {
            this.code = code;
        }
    }

    /** Connects and sends the links, which are then this object's to close. */
    Successor(Path control, Supplier<List<XdpLink>> links) throws IOException {
        this.channel = TakeOverChannel.connect(TakeOverChannel.pathBeside(control));
        try {
            this.links = links.get();
        } catch (RuntimeException failure) {
            channel.close();
            throw failure;
        }
    }

    Offer offer(long revision) throws IOException {
        for (XdpLink link : links) {
            channel.send(link);
        }
        return new Offer(TakeOverChannel.VERSION, revision, links);
    }

    /** Whether it asks for this step. If it does not, it is told that the take-over is off. */
    public boolean asksFor(Step step, BooleanSupplier cancelled) {
        boolean asked = channel.receive(step == Step.LISTENERS ? BUILD_PATIENCE : PATIENCE, cancelled) == step.code;
        if (!asked) {
            channel.send(TakeOverChannel.ABORT);
        }
        return asked;
    }

    public void confirm() {
        channel.send(TakeOverChannel.DONE);
    }

    /** The running dataplane's own, with which it can open its ports again without a reset of the device. */
    public List<XdpLink> links() {
        return links;
    }

    @Override
    public void close() {
        TakeOverChannel.close(links);
        channel.close();
    }
}
