package io.bitcuts.dataplane.connections;

import io.bitcuts.rules.InputException;
import io.bitcuts.text.Units;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** How long a connection may be silent. The names and defaults are those of Linux's {@code nf_conntrack} settings. */
public enum Timeout {
    TCP_SYN_SENT(120),
    TCP_SYN_RECV(60),
    TCP_ESTABLISHED(432_000),
    TCP_FIN_WAIT(120),
    TCP_CLOSE_WAIT(60),
    TCP_LAST_ACK(30),
    TCP_TIME_WAIT(120),
    TCP_CLOSE(10),
    TCP_MAX_RETRANS(300),
    TCP_UNACKNOWLEDGED(300),
    UDP(30),
    UDP_STREAM(120),
    ICMP(30),
    GENERIC(600),
    FRAGMENT(30),
    FRAGMENT6(60);

    /** Well within the range of {@link Ticks}. */
    private static final Duration LONGEST = Duration.ofDays(100);

    private final Duration standard;

    Timeout(int seconds) {
        standard = Duration.ofSeconds(seconds);
    }

    /** Reads settings such as {@code udp=10s}. */
    public static Map<Timeout, Duration> parse(List<String> settings) {
        Map<Timeout, Duration> timeouts = new EnumMap<>(Timeout.class);
        for (String setting : settings) {
            String[] parts = setting.split("=", 2);
            if (parts.length < 2) {
                throw new InputException("'" + setting + "' is not a timeout, such as udp=10s");
            }
            Duration duration = Units.duration(parts[1]);
            if (duration.compareTo(LONGEST) > 0) {
                throw new InputException("'" + setting + "': a timeout is at most " + LONGEST.toDays() + " days");
            }
            timeouts.put(named(parts[0]), duration);
        }
        return timeouts;
    }

    private static Timeout named(String name) {
        String wanted = name.strip().toLowerCase(Locale.ROOT).replace('_', '-');
        return Arrays.stream(values())
                .filter(timeout -> timeout.toString().equals(wanted))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "no timeout is named '" + name + "'; there are " + Arrays.toString(values())));
    }

    /** Every timeout in ticks, by ordinal. */
    static int[] ticks(Map<Timeout, Duration> changed) {
        return Arrays.stream(values())
                .mapToInt(timeout -> Ticks.lasting(changed.getOrDefault(timeout, timeout.standard)))
                .toArray();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
