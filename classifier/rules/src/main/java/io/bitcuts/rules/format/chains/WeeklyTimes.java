package io.bitcuts.rules.format.chains;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Condition.Span;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.Tokens;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/** Times of day on days of the week, as a condition. */
public final class WeeklyTimes {
    public static final long DAY_SECONDS = 86_400;
    private static final long WEEK_SECONDS = 7 * DAY_SECONDS;

    private WeeklyTimes() {}

    /** Days count from Monday, which is 0. A span may run into the next day. */
    public static Condition of(Collection<Integer> days, List<Span> secondsOfDay) {
        List<Span> spans = new ArrayList<>();
        for (int day : days) {
            for (Span span : secondsOfDay) {
                long low = day * DAY_SECONDS + span.low();
                long high = day * DAY_SECONDS + span.high();
                spans.add(new Span(low, Math.min(high, WEEK_SECONDS - 1)));
                if (high >= WEEK_SECONDS) {
                    spans.add(new Span(0, high - WEEK_SECONDS));
                }
            }
        }
        spans.sort(Comparator.comparingLong(Span::low));
        return new Condition.Within(Field.SECOND_OF_WEEK, -1, spans);
    }

    /** Reads HH:MM or HH:MM:SS. */
    public static long secondOfDay(String text) {
        List<String> parts = Tokens.split(text, ":");
        if (parts.size() < 2 || parts.size() > 3) {
            throw new InputException(Tokens.quote(text) + " is not a time such as 17:30");
        }
        return Numbers.parse(parts.get(0), 23, "hour") * 3600
                + Numbers.parse(parts.get(1), 59, "minute") * 60
                + (parts.size() == 3 ? Numbers.parse(parts.get(2), 59, "second") : 0);
    }

    /** Reads a date in UTC, which may end after any part of YYYY-MM-DDThh:mm:ss. */
    public static long epochSecond(String text) {
        String start = "1970-01-01T00:00:00";
        try {
            String whole = text.replace(' ', 'T') + start.substring(Math.min(text.length(), start.length()));
            return Math.max(0, LocalDateTime.parse(whole).toEpochSecond(ZoneOffset.UTC));
        } catch (DateTimeException malformed) {
            throw new InputException(Tokens.quote(text) + " is not a date such as 2026-01-31T17:30:00", malformed);
        }
    }
}
