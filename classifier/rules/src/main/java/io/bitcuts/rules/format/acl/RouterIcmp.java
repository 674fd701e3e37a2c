package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.IcmpNames;

/** ICMP messages as routers name them. Some names mean another message to iptables. */
final class RouterIcmp {
    private static final IcmpNames IPV4 = new IcmpNames(Family.IPV4, """
            echo-reply=0 unreachable=3 source-quench=4 redirect=5 alternate-address=6 echo=echo-request=8
            router-advertisement=9 router-solicitation=10 time-exceeded=11 parameter-problem=12
            timestamp-request=13 timestamp-reply=14 information-request=15 information-reply=16 mask-request=17
            mask-reply=18 traceroute=30 conversion-error=31 mobile-redirect=mobile-host-redirect=32
            """, """
            net-unreachable=300 host-unreachable=301 protocol-unreachable=302 port-unreachable=303
            packet-too-big=304 source-route-failed=305 network-unknown=306 host-unknown=307 host-isolated=308
            dod-net-prohibited=309 dod-host-prohibited=310 net-tos-unreachable=311 host-tos-unreachable=312
            administratively-prohibited=313 host-precedence-unreachable=314 precedence-unreachable=315
            net-redirect=500 host-redirect=501 net-tos-redirect=502 host-tos-redirect=503 ttl-exceeded=1100
            reassembly-timeout=1101 general-parameter-problem=1200 option-missing=1201 no-room-for-option=1202
            """);

    private static final IcmpNames IPV6 = new IcmpNames(Family.IPV6, """
            unreachable=1 packet-too-big=2 time-exceeded=3 parameter-problem=4 echo-request=echo=128 echo-reply=129
            mld-query=membership-query=group-membership-query=130 mld-report=membership-report=group-membership-report=131
            mld-reduction=mld-done=membership-reduction=group-membership-reduction=132
            router-solicitation=133 router-advertisement=134
            nd-ns=neighbor-solicitation=135 nd-na=neighbor-advertisement=136 redirect=redirect-message=neighbor-redirect=137
            router-renumbering=138 node-information-query=139 node-information-response=140 mldv2=mldv2-report=143
            dhaad-request=144 dhaad-reply=145 mpd-solicitation=146
            mpd-advertisement=147
            """, """
            no-route=100 no-admin=101 beyond-scope=102 destination-unreachable=address-unreachable=103
            port-unreachable=104 source-policy=source-address-failed=105 reject-route=106
            hop-limit=hop-limit-exceeded=300 reassembly-timeout=fragment-reassembly-exceeded=301
            header=erroneous-header=400 next-header=unrecognized-next-header=401
            parameter-option=unrecognized-ipv6-option=402 renum-command=13800 renum-result=13801
            """);

    private RouterIcmp() {}

    static IcmpNames of(Family family) {
        return family == Family.IPV4 ? IPV4 : IPV6;
    }
}
