package io.bitcuts.rules.format.chains;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Names;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.PortRange;
import io.bitcuts.rules.syntax.Services;
import io.bitcuts.rules.syntax.Tokens;
import java.util.List;
import java.util.regex.Pattern;

/** Numbers and addresses as both programs read them. They take a leading zero for octal, which is seldom meant. */
public final class Literals {
    public static final long MAX_32_BITS = 0xFFFF_FFFFL;

    private static final Names FURTHER_PORTS = new Names("port name", PortRange.MAX_PORT, """
            poppassd=106 bgpd=2605 smux=199 qmtp=209 z3950=210 rpc2portmap=369 codaauth2=370 snpp=444 saft=487 dhcp-failover=647
            tinc=655 silc=706 afpovertcp=548 asf-rmcp=623 qmqp=628 spamd=783 swat=901 proofd=1093 rootd=1094 rmiregistry=1099
            lotusnote=1352 ingreslock=1524 datametrics=old-radius=1645 kermit=1649 ssdp=1900 mqtt=1883 cisco-sccp=2000
            gnunet=2086 docker=2375 docker-s=2376 etcd-client=2379 etcd-server=2380 cvspserver=2401 zebra=2601 ospfd=2604
            dict=2628 gpsd=2947 gds-db=3050 squid=ndl-aas=3128 icpv2=3130 stun=3478 nut=3493 distcc=3632 daap=3689
            ws-discovery=3702 sieve=4190 epmd=4369 remctl=4373 ntske=4460 iax=4569 munin=4949 llmnr=hostmon=5355
            nat-pmp=5351 cfengine=5308 nrpe=5666 nsca=5667 amqps=5671 vnc=rfb=5900 syslog-tls=6514 sane-port=6566
            ircd=6667 babel=6696 ircs-u=6697 font-service=7100 puppet=8140 secure-mqtt=8883 jetdirect=9100
            bacula-dir=9101 bacula-fd=9102 bacula-sd=9103 webmin=10000 zabbix-agent=10050 zabbix-trapper=10051
            amanda=10080 nbd=10809 memcache=11211 hkp=11371 db-lsp=17500 www-http=80 jabber-client=5222 jabber-server=5269
            """);
    private static final Pattern OCTAL = Pattern.compile("(?<![0-9A-Za-z])0+(?:[89]|[1-9][0-9])");
    private static final Pattern MAC = Pattern.compile("\\p{XDigit}{1,2}(:\\p{XDigit}{1,2}){5}");

    private Literals() {}

    /** The text, unless a number in it has another value in octal than in decimal. */
    public static String unambiguous(String text) {
        if (text.indexOf('0') >= 0 && OCTAL.matcher(text).find()) {
            throw new InputException(
                    Tokens.quote(text) + " has a leading zero, which Linux's tools read as octal; remove it");
        }
        return text;
    }

    public static long number(String text, long max, String what) {
        return Numbers.parse(unambiguous(text), max, what);
    }

    /** A number, or a name as /etc/services usually has it. */
    public static int port(String text) {
        Integer further = FURTHER_PORTS.find(text);
        return further != null ? further : Services.PORTS.parse(unambiguous(text));
    }

    public static Address address(String text) {
        if (!Address.resembles(text)) {
            throw new InputException(Tokens.quote(text) + " is not an IP address, and host names are not looked up");
        }
        return Address.parse(text.indexOf(':') < 0 ? unambiguous(text) : text);
    }

    /** An address, with or without a length or a mask. */
    public static Network network(String text) {
        int slash = text.indexOf('/');
        if (slash < 0) {
            return Network.host(address(text));
        }
        Address address = address(text.substring(0, slash));
        String suffix = text.substring(slash + 1);
        return Address.resembles(suffix)
                ? new Network(address, address(suffix))
                : Network.prefix(address, (int) number(suffix, address.family().addressBits(), "prefix length"));
    }

    /** As {@link #network}, or the prefixes of FIRST-LAST. */
    public static List<Network> networks(String text) {
        int dash = Address.resembles(text) ? text.indexOf('-') : -1;
        return dash < 0
                ? List.of(network(text))
                : Network.range(address(text.substring(0, dash)), address(text.substring(dash + 1)));
    }

    public static List<Box> boxes(Family family, List<Network> networks, int field) {
        return networks.stream()
                .map(network -> network.restrict(Box.all(family), field))
                .toList();
    }

    public static long mac(String text) {
        if (!MAC.matcher(text).matches()) {
            throw new InputException(Tokens.quote(text) + " is not a MAC address");
        }
        return Tokens.split(text, ":").stream()
                .mapToLong(part -> Long.parseLong(part, 16))
                .reduce(0, (high, low) -> high << Byte.SIZE | low);
    }
}
