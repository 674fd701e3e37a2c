package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.guard.Condition.Span;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.Tokens;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.TemporalAdjusters;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntToLongFunction;

/** A router's local time, by its {@code clock timezone} and {@code clock summer-time}. Without them it is UTC. */
final class RouterClock {
    private static final int FIRST_YEAR = 2000;
    private static final int LAST_YEAR = 2099;
    private static final String SUMMER_OF_THE_US = "2 sunday march 2:00 1 sunday november 2:00";

    /** The seconds by which local time is ahead of UTC, from each second since 1970 on. */
    private final NavigableMap<Long, Integer> offsets = new TreeMap<>(Map.of(0L, 0));

    private RouterClock() {}

    static RouterClock read(Block commands) {
        RouterClock clock = new RouterClock();
        for (String setting : List.of("timezone", "summer-time")) {
            commands.read("the setting", line -> {
                if (line.word(1).equals(setting)) {
                    clock.set(line);
                }
            });
        }
        return clock;
    }

    private void set(ConfigLine line) {
        if (line.word(1).equals("timezone")) {
            setZone(line);
        } else {
            List<String> rule = line.words().stream()
                    .skip(line.word(3).equals("recurring") ? 4 : 3)
                    .toList();
            setSummer(rule.isEmpty() ? Tokens.of(SUMMER_OF_THE_US) : new Tokens(rule));
        }
    }

    /** Cisco gives a name, hours and minutes. Arista and IOS XR name a region. */
    private void setZone(ConfigLine line) {
        offsets.clear();
        if (line.word(3).matches("[+-]?\\d{1,2}")) {
            int minutes =
                    line.word(4).isEmpty() ? 0 : Numbers.parseInt(line.word(4).replace("-", ""), 59, "minutes");
            offsets.put(
                    0L, Integer.parseInt(line.word(3)) * 3600 + (line.word(3).startsWith("-") ? -60 : 60) * minutes);
            return;
        }
        String region = line.written().getLast();
        ZoneRules zone = ZoneId.getAvailableZoneIds().stream()
                .filter(region::equalsIgnoreCase)
                .findFirst()
                .map(ZoneId::of)
                .orElseThrow(() -> new InputException("unknown time zone " + Tokens.quote(region)))
                .getRules();
        Instant from = LocalDate.of(FIRST_YEAR, 1, 1).atStartOfDay().toInstant(ZoneOffset.UTC);
        offsets.put(0L, zone.getOffset(from).getTotalSeconds());
        for (ZoneOffsetTransition change = zone.nextTransition(from);
                change != null && change.getDateTimeAfter().getYear() <= LAST_YEAR;
                change = zone.nextTransition(change.getInstant())) {
            offsets.put(change.toEpochSecond(), change.getOffsetAfter().getTotalSeconds());
        }
    }

    private void setSummer(Tokens words) {
        IntToLongFunction start = yearly(words);
        IntToLongFunction end = yearly(words);
        int standard = offsets.firstEntry().getValue();
        int summer = standard + 60 * (words.hasNext() ? Numbers.parseInt(words.next("minutes"), 1440, "minutes") : 60);
        words.expectEnd();
        offsets.tailMap(0L, false).clear();
        for (int year = FIRST_YEAR; year <= LAST_YEAR; year++) {
            offsets.put(start.applyAsLong(year) - standard, summer);
            offsets.put(end.applyAsLong(year) - summer, standard);
        }
    }

    /** Reads a moment such as {@code last sunday march 2:00}, and gives its local second for each year. */
    private static IntToLongFunction yearly(Tokens words) {
        String week = words.next("a week");
        if (!week.matches("first|last|[1-5]")) {
            throw new InputException("only recurring summer time is read, not " + Tokens.quote(week));
        }
        int ordinal = week.equals("first") ? 1 : Keywords.among(week, "last 5") ? -1 : Integer.parseInt(week);
        DayOfWeek day = TimeRange.named(DayOfWeek.values(), words.next("a day"));
        Month month = TimeRange.named(Month.values(), words.next("a month"));
        int second = TimeRange.secondOfDay(words.next("a time"), false);
        return year -> LocalDate.of(year, month, 1)
                                .with(TemporalAdjusters.dayOfWeekInMonth(ordinal, day))
                                .toEpochDay()
                        * TimeRange.DAY
                + second;
    }

    /** The second since 1970 at which the clock shows a local second. */
    long toUtc(long local) {
        return Math.max(0, local - offsetAt(local - offsetAt(local)));
    }

    private int offsetAt(long second) {
        return Objects.requireNonNull(offsets.floorEntry(Math.max(0, second))).getValue();
    }

    /** For each offset from UTC, the times at which it is in force. */
    Map<Integer, List<Span>> seasons() {
        Map<Integer, List<Span>> seasons = new TreeMap<>();
        offsets.forEach((from, offset) -> {
            Long next = offsets.higherKey(from);
            seasons.computeIfAbsent(offset, _ -> new ArrayList<>())
                    .add(new Span(from, next == null ? Long.MAX_VALUE : next - 1));
        });
        return seasons;
    }
}
