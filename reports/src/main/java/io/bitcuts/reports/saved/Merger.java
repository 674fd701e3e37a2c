package io.bitcuts.reports.saved;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.bitcuts.reports.page.Labels;
import io.bitcuts.reports.page.Report;
import io.bitcuts.rules.InputException;
import io.bitcuts.text.Json;
import io.bitcuts.text.Text;
import java.lang.reflect.RecordComponent;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Joins saved reports. Parts of one sweep become one curve. Reports that measured the same thing twice, or on different
 * CPUs, are labelled, so that they stand side by side.
 */
public final class Merger {
    private Merger() {}

    /** Takes a label and a number of workers for each file, or none at all. */
    public static Report mergeFiles(List<Path> files, List<String> labels, List<Integer> workers) {
        requireOneEach("--label", labels, files);
        requireOneEach("--workers", workers, files);
        List<SavedReport> saved = files.stream().map(SavedReport::read).toList();
        for (int index = 0; index < workers.size(); index++) {
            saved.get(index).setDeviceWorkers(workers.get(index));
        }
        return merge(saved, labels);
    }

    private static void requireOneEach(String flag, List<?> values, List<Path> files) {
        if (!values.isEmpty() && values.size() != files.size()) {
            throw new InputException(flag + " gives " + Text.count(values.size(), "value") + " for "
                    + Text.count(files.size(), "result") + "; give one for each");
        }
    }

    /** Takes a label for each report, or none at all. The saved reports are used up. */
    public static Report merge(List<SavedReport> saved, List<String> givenLabels) {
        ReportKind kind = commonKind(saved);
        List<String> labels = givenLabels.isEmpty() && needLabels(saved) ? names(saved) : givenLabels;
        for (int index = 0; index < labels.size(); index++) {
            label(saved.get(index), labels.get(index));
        }
        ObjectNode merged = Json.MAPPER.createObjectNode();
        for (RecordComponent list : kind.type().getRecordComponents()) {
            String key = list.getName();
            ArrayNode joined = merged.putArray(key);
            Set<JsonNode> seen = new HashSet<>();
            saved.stream()
                    .flatMap(each -> each.lists().path(key).valueStream())
                    .filter(item -> kind.rowLists().contains(key) || seen.add(timeless(item)))
                    .forEach(joined::add);
        }
        return Json.MAPPER.convertValue(merged, kind.type());
    }

    /** A host or a table is the same one, whenever it was met and however long it took to build. */
    private static JsonNode timeless(JsonNode item) {
        return item instanceof ObjectNode object ? object.deepCopy().without(List.of("date", "buildSeconds")) : item;
    }

    private static ReportKind commonKind(List<SavedReport> saved) {
        SavedReport first = saved.getFirst();
        for (SavedReport other : saved) {
            if (other.kind() != first.kind()) {
                throw new InputException(
                        describe(first) + " and " + describe(other) + "; merge results of one command");
            }
        }
        return first.kind();
    }

    private static String describe(SavedReport report) {
        return report.file() + " is a result of " + report.kind().name().toLowerCase(Locale.ROOT);
    }

    private static boolean needLabels(List<SavedReport> saved) {
        List<List<String>> subjects = saved.stream()
                .flatMap(each -> each.rows().stream()
                        .map(row -> each.kind().subject().stream()
                                .map(key -> row.at(key).asText(""))
                                .toList())
                        .distinct())
                .toList();
        long cpus = saved.stream()
                .map(each -> each.lists().at("/hosts/0/cpu"))
                .distinct()
                .count();
        return cpus > 1 || Set.copyOf(subjects).size() < subjects.size();
    }

    /** The shortest kind of name that tells all apart. */
    private static List<String> names(List<SavedReport> saved) {
        return Stream.<Function<SavedReport, String>>of(
                        SavedReport::name, each -> each.file().toString())
                .map(naming -> saved.stream().map(naming).toList())
                .filter(names -> Set.copyOf(names).size() == names.size())
                .findFirst()
                .orElseGet(() -> IntStream.rangeClosed(1, saved.size())
                        .mapToObj(number -> "#" + number)
                        .toList());
    }

    private static void label(SavedReport report, String label) {
        for (RecordComponent list : report.kind().type().getRecordComponents()) {
            for (JsonNode item : report.lists().path(list.getName())) {
                if ((item.has("setup") ? item.path("setup") : item) instanceof ObjectNode labelled) {
                    String earlier = labelled.path("label").textValue();
                    labelled.put("label", Labels.join(label, label.equals(earlier) ? null : earlier));
                }
            }
        }
    }
}
