package io.bitcuts.ports.port;

import java.util.List;

/**
 * How to get ports that are still in use.
 *
 * @param links to adopt; their descriptors stay the caller's
 * @param release returns once the ports are closed elsewhere. It runs once, as late as can be.
 */
public record Handover(List<XdpLink> links, Runnable release) {
    public static final Handover NONE = of(List.of());

    /** For ports that are free already. */
    public static Handover of(List<XdpLink> links) {
        return new Handover(links, () -> {});
    }
}
