package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.syntax.Names;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.PortRange;
import io.bitcuts.rules.syntax.Services;
import io.bitcuts.rules.syntax.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Reads ports as routers write them. Some names mean another number to an ASA. */
final class RouterPorts {
    private static final Set<String> OPERATORS = Set.of("eq", "neq", "lt", "gt", "range");
    private static final Names ASA =
            new Names("port name", PortRange.MAX_PORT, "kerberos=750 radius=1645 radius-acct=1646");

    /** Beyond {@link Services}: those of the ASA, and those that Arista takes from IANA's registry. */
    private static final Names MORE = new Names("port name", PortRange.MAX_PORT, """
            rsh=514 lotusnotes=1352 citrix-ica=1494 h323=1720 ctiqbe=2748 cifs=3020 aol=5190 secureid-udp=5510
            pcanywhere-data=5631 pcanywhere-status=5632
            rje=5 msp=18 nsw-fe=27 msg-icp=29 dsp=33 rlp=39 re-mail-ck=50 la-maint=51 xns-time=52 xns-ch=54 isi-gl=55
            xns-mail=58 netrjs-1=71 netrjs-2=72 netrjs-3=73 netrjs-4=74 iso-tsap=102 acr-nema=104 csnet-ns=105 rtelnet=107
            snagas=108 uucp-path=117 sqlserv=118 bftp=152 sgmp=153 sqlsrv=156 print-srv=170 vmnet=175 smux=199 at-rtmp=201
            qmtp=209 z39-50=210 ipx=213 mpp=218 imap3=220 esro-gen=259 bgmp=264 http-mgmt=280 asip-webadmin=311
            pkix-timestamp=318 matip-type-a=350 matip-type-b=351 odmr=366 rpc2portmap=369 codaauth2=370 clearcase=371
            hp-alarm-mgr=383 arns=384 aurp=387 ups=401 snpp=444 tcpnethaspsrv=475 citadel=504 efs=520 ncp=524 timed=525
            courier=530 netnews=532 netwall=533 commerce=542 afpovertcp=548 new-rwho=550 remotefs=556 rmonitor=560
            monitor=561 http-rpc-epmap=593 tunnel=604 asf-rmcp=623 rlzdbase=635 repcmd=641 dhcp-failover=647 rmc=657
            mac-srvr-admin=660 acap=674 msexch-routing=691 ha-cluster=694 ieee-mms-ssl=695 olsr=698 epp=700 lmp=701
            iris-beep=702 silc=706 cisco-tdp=711 tbrpf=712 dhcp-failover2=847 gdoi=godi=848 iscsi=860 nas=991
            pkt-krb-ipsec=1293 gtp-c=2123 gtp-u=2152 gtp-prime=3386 lsp-ping=3503 sbfd=7784
            """);

    private RouterPorts() {}

    static @Nullable Integer find(String name, Dialect dialect) {
        Integer port = dialect == Dialect.ASA ? ASA.find(name) : null;
        port = port != null ? port : Services.PORTS.find(name);
        return port != null ? port : MORE.find(name);
    }

    static boolean isOperator(String word) {
        return OPERATORS.contains(word);
    }

    /** Reads an operator and its ports. */
    static List<PortRange> read(Tokens words, Dialect dialect) {
        return compare(
                words,
                PortRange.MAX_PORT,
                "port",
                word -> parse(word, dialect),
                word -> dialect != Dialect.ASA && !Keywords.isKeyword(word) && find(word, dialect) != null);
    }

    static int parse(String word, Dialect dialect) {
        if (word.equals("http-alt")) {
            throw new InputException("'http-alt' is port 591, 8008 or 8080, by platform; write the number");
        }
        Integer port = find(word, dialect);
        return port != null ? port : Services.PORTS.parse(word);
    }

    /**
     * Reads an operator and its operands, for any field of up to 16 bits.
     *
     * @param goesOn whether a word that is no number is a further value of {@code eq} or {@code neq}
     */
    static List<PortRange> compare(
            Tokens words, int max, String what, ToIntFunction<String> parser, Predicate<String> goesOn) {
        String operator = words.next("an operator");
        if (!isOperator(operator)) {
            throw new InputException("expected eq, neq, lt, gt or range, not " + Tokens.quote(operator));
        }
        int first = parser.applyAsInt(words.next("a " + what));
        List<PortRange> listed = new ArrayList<>(List.of(PortRange.of(first)));
        while (operator.endsWith("eq") && (Numbers.isDecimal(words.peek()) || goesOn.test(words.peek()))) {
            listed.add(PortRange.of(parser.applyAsInt(words.next("a " + what))));
        }
        List<PortRange> ranges = switch (operator) {
            case "eq" -> PortRange.merged(listed);
            case "neq" -> PortRange.complement(listed);
            case "lt" -> PortRange.complement(List.of(new PortRange(first, PortRange.MAX_PORT)));
            case "gt" -> PortRange.complement(List.of(new PortRange(0, first)));
            default -> List.of(new PortRange(first, parser.applyAsInt(words.next("a " + what))));
        };
        if (ranges.isEmpty() || ranges.getFirst().low() > max) {
            throw new InputException("no " + what + " is '" + operator + " " + first + "'");
        }
        return ranges;
    }
}
