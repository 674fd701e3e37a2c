package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Boxes;
import io.bitcuts.rules.syntax.Protocols;
import java.util.List;

/**
 * One protocol, and what a rule asks of its header.
 *
 * @param transport alternatives; none if the protocol is not of this IP version
 * @param testsTransport whether the rule names ports, flags or types, even ones that all packets have
 */
record Service(int protocol, List<Box> transport, boolean testsTransport) {
    static final int ANY_PROTOCOL = -1;

    static Service of(int protocol, Family family) {
        boolean any = protocol == ANY_PROTOCOL || isExtensionHeader(protocol, family);
        return new Service(protocol, List.of(any ? Box.all(family) : Boxes.protocol(family, protocol)), false);
    }

    /** Such a header is never a packet's protocol, so a guard looks for it. */
    static boolean isExtensionHeader(int protocol, Family family) {
        return family == Family.IPV6 && Protocols.IPV6_EXTENSION_HEADERS.contains(protocol);
    }

    Service and(List<Box> alternatives) {
        return new Service(protocol, Boxes.and(transport, alternatives), true);
    }
}
