package io.bitcuts.cli.common;

import io.bitcuts.dataplane.connections.Timeout;
import io.bitcuts.dataplane.connections.TrackingOptions;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The flags of the commands that track connections. */
public final class TrackingFlags {
    @Option(
            names = "--stateful",
            description = "Let the replies of permitted connections pass, and deny invalid packets."
                    + " Rules that test state are tracked without this.")
    boolean stateful;

    @Option(
            names = "--connections",
            paramLabel = "N",
            description = "The most that are tracked at once (default: 262144).")
    int connections = TrackingOptions.DEFAULT_CONNECTIONS;

    @Option(
            names = "--connection-timeout",
            paramLabel = "NAME=D",
            split = ",",
            description = "How long a connection may be silent, as in udp=10s (default: as Linux).")
    List<String> timeouts = new ArrayList<>();

    public TrackingOptions options() {
        return new TrackingOptions(stateful, connections, Timeout.parse(timeouts));
    }
}
