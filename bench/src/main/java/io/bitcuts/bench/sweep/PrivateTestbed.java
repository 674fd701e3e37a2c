package io.bitcuts.bench.sweep;

import io.bitcuts.bench.link.PrivateLink;
import io.bitcuts.bench.link.PrivateLink.End;
import io.bitcuts.bench.sweep.Cores.Placement;
import io.bitcuts.reports.page.Host;
import java.time.Duration;
import java.util.List;

/** This host, with a link that the sweep makes and removes. */
record PrivateTestbed(Link link, Cores cores) implements Testbed {
    @Override
    public String port() {
        return link.toString();
    }

    @Override
    public List<Integer> workerCounts(List<Integer> given) {
        return given.isEmpty() ? cores.countsThatFit(link) : cores.checked(given);
    }

    @Override
    public Placement place(int workers) {
        return cores.place(link, workers);
    }

    @Override
    public PrivateLink open(int workers) {
        return link == Link.RING ? RingLink.create() : PrivateLink.open(port(), workers);
    }

    @Override
    public ChildProcess startDataplane(Children children, End end, List<String> arguments) {
        return children.start("the dataplane", end.prefix(), arguments);
    }

    @Override
    public Patience patience() {
        return new Patience(Duration.ofMinutes(3), Duration.ofSeconds(3));
    }

    @Override
    public List<Host> hosts() {
        return List.of(Host.current());
    }
}
