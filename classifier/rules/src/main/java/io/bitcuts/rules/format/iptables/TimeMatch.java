package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.chains.Literals;
import io.bitcuts.rules.format.chains.RuleDraft;
import io.bitcuts.rules.format.chains.WeeklyTimes;
import io.bitcuts.rules.format.iptables.Extension.Option;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Condition.Span;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.syntax.Names;
import io.bitcuts.rules.syntax.Tokens;
import java.util.List;
import java.util.stream.IntStream;

/** {@code -m time}, in UTC. */
final class TimeMatch {
    private static final Names DAYS = new Names(
            "day of the week",
            7,
            "mo=mon=monday=1 tu=tue=tuesday=2 we=wed=wednesday=3 th=thu=thursday=4 fr=fri=friday=5 sa=sat=saturday=6 su=sun=sunday=7");
    private static final long LAST_SECOND = WeeklyTimes.DAY_SECONDS - 1;

    private TimeMatch() {}

    static void read(Extension match, RuleDraft rule) {
        if (match.has("kerneltz")) {
            rule.warn("the kernel's time zone is not in the file, so UTC is taken");
        }
        long start = WeeklyTimes.secondOfDay(match.value("timestart", "00:00"));
        long stop = WeeklyTimes.secondOfDay(match.value("timestop", "23:59:59"));
        List<Span> spans = start < stop
                ? List.of(new Span(start, stop))
                : match.has("contiguous")
                        ? List.of(new Span(start, stop + WeeklyTimes.DAY_SECONDS))
                        : List.of(new Span(0, stop), new Span(start, LAST_SECOND));
        Option weekdays = match.find("weekdays");
        List<Integer> named = weekdays == null
                ? List.of()
                : Tokens.split(weekdays.value(), ",").stream().map(DAYS::parse).toList();
        List<Integer> days = IntStream.range(0, 7)
                .filter(day -> weekdays == null || named.contains(day + 1) != weekdays.negated())
                .boxed()
                .toList();
        rule.test(WeeklyTimes.of(days, spans), false);

        Option monthdays = match.find("monthdays");
        if (monthdays != null) {
            if (match.has("contiguous")) {
                throw new InputException("--monthdays cannot be honoured with --contiguous");
            }
            List<Span> dates = Tokens.split(monthdays.value(), ",").stream()
                    .map(day -> Literals.number(day, 31, "day of the month"))
                    .sorted()
                    .map(day -> new Span(day, day))
                    .toList();
            rule.test(new Condition.Within(Field.DAY_OF_MONTH, -1, dates), monthdays.negated());
        }
        if (match.has("datestart") || match.has("datestop")) {
            rule.test(
                    Condition.between(
                            Field.EPOCH_SECOND,
                            WeeklyTimes.epochSecond(match.value("datestart", "1970")),
                            WeeklyTimes.epochSecond(match.value("datestop", "2038-01-19T03:14:07"))),
                    false);
        }
    }
}
