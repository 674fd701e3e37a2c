package io.bitcuts.ports.host;

import io.bitcuts.ports.port.PortOptions;
import io.bitcuts.ports.port.PortSpec;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.Optional;

/** Keeps a port from taking an interface that the host itself talks through. */
public final class InterfaceGuard {
    private static final KernelFiles FILES = KernelFiles.HOST;
    private static final String UPPER = "upper_";
    private static final String HARM =
            "taking it over may cut this host off, or send invented addresses to its network";

    private InterfaceGuard() {}

    /** Refuses an interface in use, unless the user has forced it. */
    public static void require(PortSpec port, String name, PortOptions options) {
        if (!options.force()) {
            use(name).ifPresent(use -> {
                throw port.error(use + ", so " + HARM + "; add --force if you mean it");
            });
        }
    }

    public static Finding check(String name) {
        return use(name)
                .map(use -> Finding.warning("in use", use + ", so " + HARM, "choose another interface, or add --force"))
                .orElse(Finding.ok("in use", "no: " + name + " has no address and no default route"));
    }

    private static Optional<String> use(String name) {
        if (carriesDefaultRoute(name)) {
            return Optional.of(name + " carries the default route");
        }
        return address(name)
                .map(address -> name + " has the address " + address.getHostAddress())
                .or(() -> useFromAbove(name));
    }

    /** A bridge, bond or VLAN holds the address in place of the interface beneath it. */
    private static Optional<String> useFromAbove(String name) {
        return FILES.names("sys/class/net/" + name).stream()
                .filter(entry -> entry.startsWith(UPPER))
                .map(entry -> entry.substring(UPPER.length()))
                .flatMap(upper -> use(upper).map(use -> name + " lies under " + upper + ", and " + use).stream())
                .findFirst();
    }

    private static Optional<InetAddress> address(String name) {
        try {
            return Optional.ofNullable(NetworkInterface.getByName(name)).stream()
                    .flatMap(NetworkInterface::inetAddresses)
                    .filter(address -> !address.isLinkLocalAddress())
                    .findFirst();
        } catch (SocketException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static boolean carriesDefaultRoute(String name) {
        // IPv4 rows start with the interface and have the mask eighth. IPv6 rows have the prefix length second and
        // end with the interface.
        return FILES.table("proc/self/net/route").stream()
                        .anyMatch(
                                row -> row.getFirst().equals(name) && row.get(7).equals("00000000"))
                || FILES.table("proc/self/net/ipv6_route").stream()
                        .anyMatch(
                                row -> row.getLast().equals(name) && row.get(1).equals("00"));
    }
}
