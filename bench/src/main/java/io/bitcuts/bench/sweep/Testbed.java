package io.bitcuts.bench.sweep;

import io.bitcuts.bench.link.PrivateLink;
import io.bitcuts.bench.link.PrivateLink.End;
import io.bitcuts.bench.sweep.Cores.Placement;
import io.bitcuts.ports.port.PortOptions.Role;
import io.bitcuts.reports.page.Host;
import java.time.Duration;
import java.util.List;

/** Where the dataplanes and generators of a sweep run, and what joins them. */
sealed interface Testbed permits PrivateTestbed, CabledTestbed {
    /** The kind of the dataplane's port. */
    String port();

    /** The given worker counts if they fit, or without any, some that do. */
    List<Integer> workerCounts(List<Integer> given);

    Placement place(int workers);

    PrivateLink open(int workers);

    ChildProcess startDataplane(Children children, End end, List<String> arguments);

    /** How long a process may take to start, beyond its build, or to end. Only one that hangs takes it. */
    Patience patience();

    /** Learns how the ports described themselves once they were open. */
    default void opened(Role end, List<String> descriptions) {}

    List<Host> hosts();

    record Patience(Duration start, Duration end) {}
}
