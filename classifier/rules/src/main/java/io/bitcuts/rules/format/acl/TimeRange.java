package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Condition.Span;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.Tokens;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Reads a time range. It is in force within one of its absolute periods, and then within one of its weekly ones. */
final class TimeRange {
    static final int DAY = 86_400;
    private static final int WEEK = 7 * DAY;

    private final RouterClock clock;
    private final List<Span> absolute = new ArrayList<>();

    /** In local seconds from Monday. One may run on into the next week. */
    private final List<Span> weekly = new ArrayList<>();

    private TimeRange(RouterClock clock) {
        this.clock = clock;
    }

    static boolean resemblesPeriod(ConfigLine line) {
        return line.word(Numbers.isDecimal(line.word(0)) ? 1 : 0).matches("periodic|absolute");
    }

    static List<Condition> read(Block definition, RouterClock clock) {
        TimeRange range = new TimeRange(clock);
        definition.read("time range", line -> {
            if (line.word(0).equals("absolute") && !range.absolute.isEmpty()) {
                throw new InputException("a second 'absolute' replaces the first on IOS, and adds to it on NX-OS;"
                        + " keep one, or number them");
            }
            range.add(new Tokens(
                    line.after(Numbers.isDecimal(line.word(0)) ? 1 : 0).words()));
        });
        List<Condition> conditions = new ArrayList<>();
        if (!range.absolute.isEmpty()) {
            conditions.add(new Condition.Within(Field.EPOCH_SECOND, -1, List.copyOf(range.absolute)));
        }
        if (!range.weekly.isEmpty()) {
            conditions.add(range.weeklyCondition());
        }
        if (conditions.isEmpty()) {
            throw new InputException("time range " + Tokens.quote(definition.name) + " has no periods");
        }
        return conditions;
    }

    private void add(Tokens words) {
        if (words.accept("absolute")) {
            long start = words.accept("start") ? moment(words, false) : 0;
            absolute.add(new Span(start, words.accept("end") ? moment(words, true) : Long.MAX_VALUE));
        } else if (words.accept("periodic")) {
            addWeekly(words);
        } else {
            throw new InputException("expected 'absolute' or 'periodic', not " + Tokens.quote(words.peek()));
        }
        words.expectEnd();
    }

    private long moment(Tokens words, boolean isEnd) {
        int second = secondOfDay(words.next("a time"), isEnd);
        int day = Numbers.parseInt(words.next("a day"), 31, "day");
        Month month = named(Month.values(), words.next("a month"));
        try {
            return clock.toUtc(LocalDate.of(Numbers.parseInt(words.next("a year"), 9999, "year"), month, day)
                                    .toEpochDay()
                            * DAY
                    + second);
        } catch (DateTimeException impossible) {
            throw new InputException("that month has no day " + day, impossible);
        }
    }

    private void addWeekly(Tokens words) {
        List<Integer> days = days(words);
        int start = secondOfDay(words.next("a time"), false);
        if (days.isEmpty() || !words.accept("to")) {
            throw new InputException("expected days and times, as in 'periodic weekdays 8:00 to 17:00'");
        }
        List<Integer> endDays = days(words);
        int end = secondOfDay(words.next("a time"), true);
        if (endDays.isEmpty() ? end < start : days.size() > 1 || endDays.size() > 1) {
            throw new InputException(
                    "a period ends on the day on which it starts, or runs from one named day to another");
        }
        for (int day : days) {
            long from = (long) day * DAY + start;
            long to = (long) (endDays.isEmpty() ? day : endDays.getFirst()) * DAY + end;
            weekly.add(new Span(from, to < from ? to + WEEK : to));
        }
    }

    /** From 0 for Monday. */
    private static List<Integer> days(Tokens words) {
        List<Integer> days = new ArrayList<>();
        while (words.hasNext() && !Numbers.startsWithDigit(words.peek())) {
            String word = words.next("a day");
            days.addAll(
                    switch (word) {
                        case "daily" -> List.of(0, 1, 2, 3, 4, 5, 6);
                        case "weekdays" -> List.of(0, 1, 2, 3, 4);
                        case "weekend" -> List.of(5, 6);
                        default -> List.of(named(DayOfWeek.values(), word).getValue() - 1);
                    });
        }
        return days;
    }

    /** An end without seconds takes in its whole minute. */
    static int secondOfDay(String word, boolean isEnd) {
        List<String> parts = Tokens.split(word, ":");
        if (parts.size() < 2 || parts.size() > 3) {
            throw new InputException(Tokens.quote(word) + " is not a time such as 17:00");
        }
        int seconds = parts.size() == 3 ? Numbers.parseInt(parts.get(2), 59, "second") : isEnd ? 59 : 0;
        return Numbers.parseInt(parts.get(0), 23, "hour") * 3600
                + Numbers.parseInt(parts.get(1), 59, "minute") * 60
                + seconds;
    }

    /** A day or a month, by at least three letters. */
    static <T extends Enum<T>> T named(T[] all, String word) {
        return Arrays.stream(all)
                .filter(each -> word.length() >= 3 && Tokens.lower(each.name()).startsWith(word))
                .findFirst()
                .orElseThrow(() -> new InputException("unknown day or month " + Tokens.quote(word)));
    }

    private Condition weeklyCondition() {
        Map<Integer, List<Span>> seasons = clock.seasons();
        List<Condition> choices = new ArrayList<>();
        seasons.forEach((offset, season) -> {
            Condition hours = new Condition.Within(Field.SECOND_OF_WEEK, -1, inUtc(offset));
            Condition both = new Condition.Not(
                    List.of(new Condition.Not(List.of(hours, new Condition.Within(Field.EPOCH_SECOND, -1, season)))));
            choices.add(seasons.size() == 1 ? hours : both);
        });
        return Condition.anyOf(choices);
    }

    private List<Span> inUtc(int offset) {
        List<Span> spans = new ArrayList<>();
        for (Span local : weekly) {
            long from = Math.floorMod(local.low() - offset, WEEK);
            long to = from + local.high() - local.low();
            spans.add(new Span(from, Math.min(to, WEEK - 1)));
            if (to >= WEEK) {
                spans.add(new Span(0, to - WEEK));
            }
        }
        return spans;
    }
}
