package io.bitcuts.ports.port;

import java.util.List;

/**
 * What all ports of one process share.
 *
 * @param role which program opens them
 * @param cpus the CPU of each worker
 * @param force whether to take over an interface that the host is using
 * @param ealArguments extra arguments for DPDK
 */
public record PortOptions(Role role, List<Integer> cpus, boolean force, List<String> ealArguments) {
    /** The two ends of a link. */
    public enum Role {
        DATAPLANE,
        GENERATOR
    }

    public int workers() {
        return cpus.size();
    }
}
