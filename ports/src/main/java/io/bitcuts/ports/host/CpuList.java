package io.bitcuts.ports.host;

import io.bitcuts.rules.InputException;
import io.bitcuts.shim.Affinity;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lists of CPUs as {@code taskset -c} takes them: {@code 0,2,4-7,8-14:2}. */
public final class CpuList {
    private static final Pattern ITEM = Pattern.compile("([0-9]{1,9})(?:-([0-9]{1,9})(?::([0-9]{1,9}))?)?");

    private CpuList() {}

    /** The CPUs in the order written, each once. Refuses one that this process may not use. */
    public static List<Integer> parse(String text) {
        return parse(text, Affinity.allowedCpus());
    }

    static List<Integer> parse(String text, List<Integer> allowed) {
        Set<Integer> cpus = new LinkedHashSet<>();
        for (String item : text.split(",", -1)) {
            Matcher matcher = ITEM.matcher(item.strip());
            if (!matcher.matches()) {
                throw error(text, "write CPU numbers and ranges, as in 1,4-7");
            }
            int first = Integer.parseInt(matcher.group(1));
            int last = matcher.group(2) == null ? first : Integer.parseInt(matcher.group(2));
            int stride = matcher.group(3) == null ? 1 : Integer.parseInt(matcher.group(3));
            if (last < first || stride == 0) {
                throw error(text, "the range " + item.strip() + " does not rise");
            }
            for (int cpu = first; cpu <= last; cpu += stride) {
                if (!allowed.contains(cpu)) {
                    throw error(text, "CPU " + cpu + " is not available; this process may use " + format(allowed));
                }
                cpus.add(cpu);
            }
        }
        return List.copyOf(cpus);
    }

    /** One worker, on the last allowed CPU: the first ones tend to serve interrupts and other programs. */
    public static List<Integer> defaultForDataplane() {
        return List.of(Affinity.allowedCpus().getLast());
    }

    /** One sender, on the CPU before the dataplane's default, if there is one. */
    public static List<Integer> defaultForGenerator() {
        List<Integer> allowed = Affinity.allowedCpus();
        return List.of(allowed.get(Math.max(0, allowed.size() - 2)));
    }

    /** Text that {@link #parse} reads back. */
    public static String format(List<Integer> cpus) {
        List<String> items = new ArrayList<>();
        int start = 0;
        for (int index = 0; index < cpus.size(); index++) {
            if (index + 1 == cpus.size() || cpus.get(index + 1) != cpus.get(index) + 1) {
                items.add(start == index ? cpus.get(index).toString() : cpus.get(start) + "-" + cpus.get(index));
                start = index + 1;
            }
        }
        return String.join(",", items);
    }

    private static InputException error(String text, String cause) {
        return new InputException("cores '" + text + "': " + cause);
    }
}
