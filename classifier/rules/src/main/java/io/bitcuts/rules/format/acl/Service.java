package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Boxes;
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
        return new Service(
                protocol,
                List.of(protocol == ANY_PROTOCOL ? Box.all(family) : Boxes.protocol(family, protocol)),
                false);
    }

    Service and(List<Box> alternatives) {
        return new Service(protocol, Boxes.and(transport, alternatives), true);
    }
}
