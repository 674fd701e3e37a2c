package io.bitcuts.cli.ctl;

import io.bitcuts.dataplane.connections.ConnectionPage;
import io.bitcuts.dataplane.control.ControlClient;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.syntax.Protocols;
import io.bitcuts.text.Json;
import java.io.PrintWriter;
import java.util.stream.Collectors;

/** Prints a dataplane's connections as their pages come, since there may be millions. */
final class ConnectionList {
    private ConnectionList() {}

    static void print(ControlClient client, PrintWriter out, boolean json) {
        String separator = "";
        ConnectionPage page = client.connections(0);
        out.print(json ? "{\"connections\": [" : "");
        while (true) {
            for (ConnectionPage.Row row : page.connections()) {
                out.print(json ? separator + "\n" + Json.MAPPER.valueToTree(row) : line(row) + "\n");
                separator = ",";
            }
            if (page.next() == null) {
                break;
            }
            page = client.connections(page.next());
        }
        out.print(json ? "\n]}\n" : "");
    }

    private static String line(ConnectionPage.Row row) {
        boolean ports = Transport.hasPorts(row.protocol());
        boolean icmp = row.protocol() == Transport.ICMP || row.protocol() == Transport.ICMPV6;
        return Protocols.NAMES.nameOf(row.protocol()) + " " + end(row.source(), ports, row.sourcePort()) + " > "
                + end(row.destination(), ports, row.destinationPort())
                + (icmp ? " type " + (row.destinationPort() >> Byte.SIZE) + " id " + row.sourcePort() : "")
                + "  " + row.state() + "  " + row.direction()
                + (row.pair() == 0 ? "" : " pair " + row.pair())
                + row.vlans().stream().map(vlan -> " vlan " + vlan).collect(Collectors.joining())
                + "  " + (long) Math.ceil(row.expiresInSeconds()) + " s";
    }

    private static String end(String address, boolean hasPort, int port) {
        return !hasPort ? address : (address.contains(":") ? "[" + address + "]" : address) + ":" + port;
    }
}
