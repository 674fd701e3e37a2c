package io.bitcuts.bench.link;

import io.bitcuts.rules.InputException;
import java.util.List;
import java.util.stream.Stream;

/**
 * A link for one dataplane and one generator. It has no name in any file system, so nothing of it remains once those
 * two and this process have ended, however they end.
 */
public interface PrivateLink extends AutoCloseable {
    List<String> KINDS = List.of("af-xdp", "memif", "vxlan");

    /**
     * Makes a link with a queue for each worker. Queue N of one end is wired to queue N of the other, so the generator
     * must run as many senders as the dataplane runs workers.
     *
     * @throws io.bitcuts.shim.HostException with advice, when this host cannot make it
     */
    static PrivateLink open(String kind, int workers) {
        return switch (kind) {
            case "af-xdp" -> VethLink.open(workers);
            case "memif" -> SocketLink.memif();
            case "vxlan" -> SocketLink.vxlan();
            default ->
                throw new InputException(
                        "no private link of kind '" + kind + "'; choose from " + String.join(", ", KINDS));
        };
    }

    End dataplane();

    End generator();

    /** One line for a report. */
    String description();

    @Override
    void close();

    /**
     * How to start the process at one end.
     *
     * @param prefix goes in front of its command, and becomes that command without forking
     * @param ports its port specs
     */
    record End(List<String> prefix, List<String> ports) {

        public List<String> arguments() {
            return ports.stream().flatMap(port -> Stream.of("--port", port)).toList();
        }
    }
}
