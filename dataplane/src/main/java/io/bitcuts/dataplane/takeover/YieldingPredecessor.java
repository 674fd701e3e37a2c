package io.bitcuts.dataplane.takeover;

import io.bitcuts.dataplane.state.SavedState;
import io.bitcuts.dataplane.takeover.TakeOverChannel.Offer;
import io.bitcuts.ports.port.Handover;
import io.bitcuts.ports.port.XdpLink;
import io.bitcuts.text.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** A dataplane that follows the steps of {@link TakeOverChannel}. One that dies on the way has let go of everything. */
final class YieldingPredecessor implements Predecessor {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final Path control;
    private final SavedState rules;
    private final List<XdpLink> links = new ArrayList<>();
    private @Nullable TakeOverChannel channel;

    YieldingPredecessor(Path control, SavedState rules) {
        this.control = control;
        this.rules = rules;
    }

    @Override
    public SavedState rules() {
        return rules;
    }

    @Override
    public void releaseListeners(Consumer<SavedState> changed) {
        Offer offer;
        try {
            AtomicReference<byte[]> answer = new AtomicReference<>(new byte[0]);
            channel = TakeOverChannel.accept(
                    TakeOverChannel.pathBeside(control),
                    () -> answer.set(Predecessors.call(control, "POST", TakeOverChannel.ROUTE)));
            offer = Json.MAPPER.readValue(answer.get(), Offer.class);
            if (offer.version() > TakeOverChannel.VERSION) {
                throw new IOException("it is of a newer release; stop it first");
            }
            for (XdpLink link : offer.links()) {
                links.add(channel.receive(link));
            }
        } catch (IOException failure) {
            throw Predecessors.failed(control, failure);
        }
        if (offer.revision() != rules.revision()) {
            changed.accept(
                    SavedState.fromBytes(control.toString(), Predecessors.call(control, "GET", TakeOverChannel.ROUTE)));
        }
        ask(TakeOverChannel.LISTENERS);
    }

    @Override
    public Handover ports() {
        return new Handover(links, () -> ask(TakeOverChannel.PORTS));
    }

    @Override
    public void dismiss() {
        ask(TakeOverChannel.FORWARDING);
        close();
    }

    private void ask(int step) {
        TakeOverChannel open = Objects.requireNonNull(channel);
        open.send(step);
        int answer = open.receive(PATIENCE, () -> false);
        // Once this one forwards, the wire is better off with it than with one that hangs.
        boolean mayGoOn = answer == TakeOverChannel.SILENCE && step == TakeOverChannel.FORWARDING;
        if (answer != TakeOverChannel.DONE && answer != TakeOverChannel.ENDED && !mayGoOn) {
            throw Predecessors.failed(
                    control,
                    new IOException(
                            answer == TakeOverChannel.ABORT ? "it has given up waiting" : "it does not answer"));
        }
    }

    @Override
    public void close() {
        TakeOverChannel.close(links);
        links.clear();
        CloseHelper.close(channel);
    }
}
