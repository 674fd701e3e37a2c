package io.bitcuts.rules.trace;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.guard.AssumedFields;
import io.bitcuts.rules.guard.ConnectionState;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.Tokens;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * One line of a trace.
 *
 * @param fields those that its columns give, without the time
 * @param timeNs since 1970
 */
public record TraceLine(Key key, AssumedFields fields, long timeNs) {
    private static final Pattern SECONDS = Pattern.compile("[0-9]{1,20}(\\.[0-9]{1,20})?");
    private static final int NANOSECOND_DIGITS = 9;

    /** With what one more column says. A column that is not ours changes nothing. */
    TraceLine with(String column) {
        int equals = column.indexOf('=');
        String value = column.substring(equals + 1);
        return switch (Tokens.lower(column.substring(0, equals + 1))) {
            case "dscp=" -> with(Field.TOS, Numbers.parseInt(value, 63, "DSCP") << 2);
            case "ttl=" -> with(Field.TTL, Numbers.parseInt(value, 255, "TTL"));
            case "length=" -> with(Field.LENGTH, Numbers.parseInt(value, 65_575, "length"));
            case "vlan=" -> with(Field.VLAN, Numbers.parseInt(value, Field.UNTAGGED - 1, "VLAN"));
            case "state=" -> with(Field.STATE, state(value).ordinal());
            case "time=" -> new TraceLine(key, fields, timeNs(value));
            default -> this;
        };
    }

    private TraceLine with(Field field, int value) {
        return new TraceLine(key, fields.with(field, value), timeNs);
    }

    private static ConnectionState state(String name) {
        return Arrays.stream(ConnectionState.values())
                .filter(state -> state.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "state " + Tokens.quote(name) + " is not among " + Arrays.toString(ConnectionState.values())));
    }

    private static long timeNs(String text) {
        try {
            long timeNs = SECONDS.matcher(text).matches()
                    ? new BigDecimal(text)
                            .movePointRight(NANOSECOND_DIGITS)
                            .toBigInteger()
                            .longValueExact()
                    : ChronoUnit.NANOS.between(Instant.EPOCH, instant(text));
            if (timeNs >= 0) {
                return timeNs;
            }
        } catch (DateTimeException | ArithmeticException bad) {
            // The message below says what would do.
        }
        throw new InputException("time " + Tokens.quote(text)
                + " is neither seconds since 1970 nor a time such as 2026-03-01T09:30:00Z, before the year 2262");
    }

    private static Instant instant(String text) {
        String whole = text.toUpperCase(Locale.ROOT).contains("T") ? text : text + "T00:00";
        return DateTimeFormatter.ISO_DATE_TIME.parseBest(
                                whole.toUpperCase(Locale.ROOT), Instant::from, LocalDateTime::from)
                        instanceof Instant exact
                ? exact
                : LocalDateTime.parse(whole).toInstant(ZoneOffset.UTC);
    }
}
