package io.bitcuts.dataplane.http;

import io.bitcuts.rules.InputException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a TCP listener listens, as users write it. */
public final class ListenAddress {
    private static final Pattern FORM = Pattern.compile("(?:(.*):)?([0-9]{1,5})");

    private ListenAddress() {}

    /** Reads PORT, which is on loopback, or ADDRESS:PORT. Never asks DNS. */
    public static InetSocketAddress parse(String text) {
        Matcher form = FORM.matcher(text.strip());
        try {
            if (form.matches()) {
                String host = form.group(1);
                boolean loopback = host == null || host.isEmpty() || host.equalsIgnoreCase("localhost");
                InetAddress address = InetAddress.ofLiteral(loopback ? "127.0.0.1" : host);
                return new InetSocketAddress(address, Integer.parseInt(form.group(2)));
            }
        } catch (IllegalArgumentException notAnAddress) {
            // Reported below.
        }
        throw new InputException("'" + text + "' is not PORT or ADDRESS:PORT, as in 9464 or 0.0.0.0:9464");
    }

    public static String format(InetSocketAddress address) {
        String host = address.getAddress().getHostAddress();
        return (address.getAddress() instanceof Inet6Address ? "[" + host + "]" : host) + ":" + address.getPort();
    }
}
