package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.IcmpNames;

/** ICMP messages as iptables names them. */
final class NetfilterIcmp {
    private static final IcmpNames IPV4 = new IcmpNames(Family.IPV4, """
            echo-reply=pong=0 destination-unreachable=3 source-quench=4 redirect=5 echo-request=ping=8
            router-advertisement=9 router-solicitation=10 time-exceeded=ttl-exceeded=11 parameter-problem=12
            timestamp-request=13 timestamp-reply=14 address-mask-request=17 address-mask-reply=18
            """, """
            network-unreachable=300 host-unreachable=301 protocol-unreachable=302 port-unreachable=303
            fragmentation-needed=304 source-route-failed=305 network-unknown=306 host-unknown=307
            network-prohibited=309 host-prohibited=310 tos-network-unreachable=311 tos-host-unreachable=312
            communication-prohibited=313 host-precedence-violation=314 precedence-cutoff=315 network-redirect=500
            host-redirect=501 tos-network-redirect=502 tos-host-redirect=503 ttl-zero-during-transit=1100
            ttl-zero-during-reassembly=1101 ip-header-bad=1200 required-option-missing=1201
            """);

    private static final IcmpNames IPV6 = new IcmpNames(Family.IPV6, """
            destination-unreachable=1 packet-too-big=2 time-exceeded=ttl-exceeded=3 parameter-problem=4
            echo-request=ping=128 echo-reply=pong=129 mld-listener-query=130 mld-listener-report=131
            mld-listener-done=mld-listener-reduction=132 router-solicitation=133 router-advertisement=134
            neighbour-solicitation=neighbor-solicitation=135 neighbour-advertisement=neighbor-advertisement=136
            redirect=137
            """, """
            no-route=100 communication-prohibited=101 beyond-scope=102 address-unreachable=103 port-unreachable=104
            failed-policy=105 reject-route=106 ttl-zero-during-transit=300 ttl-zero-during-reassembly=301
            bad-header=400 unknown-header-type=401 unknown-option=402
            """);

    private NetfilterIcmp() {}

    static IcmpNames of(Family family) {
        return family == Family.IPV4 ? IPV4 : IPV6;
    }
}
