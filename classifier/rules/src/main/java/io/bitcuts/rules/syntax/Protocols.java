package io.bitcuts.rules.syntax;

import io.bitcuts.rules.header.Transport;
import java.util.List;

/** The names of IP protocols, TCP flags and DSCP values, as Linux and the router vendors spell them. */
public final class Protocols {
    public static final Names NAMES = new Names("protocol", 255, """
            hopopt=hbh=0 icmp=1 igmp=2 ggp=3 ipencap=ipinip=ip-in-ip=4 st=5 tcp=6 egp=8 igp=igrp=9 pup=12 udp=17
            hmp=20 xns-idp=22 rdp=27 iso-tp4=29 dccp=33 xtp=36 ddp=37 idpr-cmtp=38 ipv6=41 ipv6-route=43
            ipv6-frag=44 idrp=45 rsvp=46 gre=47 esp=ipsec-esp=50 ah=ahp=ipsec-ah=51 skip=57
            icmpv6=ipv6-icmp=icmp6=58 ipv6-nonxt=59 ipv6-opts=60 rspf=73 vmtp=81 eigrp=88 ospf=ospfigp=89 ax.25=93
            nos=ipip=94 etherip=97 encap=98 pim=103 ipcomp=pcp=108 vrrp=112 l2tp=115 isis=124 sctp=132 fc=133
            mh=mobility-header=ipv6-mh=135 udplite=136 mpls-in-ip=137 manet=138 hip=139 shim6=140 wesp=141
            rohc=142 ethernet=143
            """);

    public static final Names TCP_FLAGS =
            new Names("TCP flag", 0xFFFF, "fin=1 syn=2 rst=4 psh=8 ack=16 urg=32 ece=64 cwr=128");

    public static final Names DSCP = new Names("DSCP", 63, """
            cs0=default=be=df=0 lephb=1 cs1=8 af11=10 af12=12 af13=14 cs2=16 af21=18 af22=20 af23=22 cs3=24 af31=26
            af32=28 af33=30 cs4=32 af41=34 af42=36 af43=38 cs5=40 va=44 ef=46 cs6=48 cs7=56
            """);

    public static final int AUTHENTICATION_HEADER = 51;

    /** The IPv6 headers that the packet parser steps over, so that they are never a whole packet's protocol. */
    public static final List<Integer> IPV6_EXTENSION_HEADERS = List.of(0, 43, 44, 51, 60);

    private Protocols() {}

    public static boolean isIcmp(int protocol) {
        return protocol == Transport.ICMP || protocol == Transport.ICMPV6;
    }
}
