package io.bitcuts.bench.link;

import java.util.List;

/** A veth pair inside a network namespace of its own. */
record VethLink(NetworkNamespace namespace) implements PrivateLink {
    private static final String DATAPLANE_END = "dataplane0";
    private static final String GENERATOR_END = "generator0";

    static VethLink open(int workers) {
        NetworkNamespace namespace = NetworkNamespace.create();
        try {
            namespace.addVeth(DATAPLANE_END, namespace, GENERATOR_END, workers);
            return new VethLink(namespace);
        } catch (RuntimeException failure) {
            namespace.close();
            throw failure;
        }
    }

    @Override
    public End dataplane() {
        return end(DATAPLANE_END);
    }

    @Override
    public End generator() {
        return end(GENERATOR_END);
    }

    private End end(String name) {
        return new End(namespace.prefix(), List.of("af-xdp:" + name));
    }

    @Override
    public String description() {
        return "AF_XDP in copy mode on a veth pair, no NIC";
    }

    @Override
    public void close() {
        namespace.close();
    }
}
