package io.bitcuts.reports.saved;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.bitcuts.reports.bench.BenchReport;
import io.bitcuts.reports.compare.CompareReport;
import io.bitcuts.reports.page.ReportFolder;
import io.bitcuts.reports.result.LoadResult;
import io.bitcuts.reports.result.Rfc2544Result;
import io.bitcuts.reports.traffic.TrafficReport;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.text.TextLines;
import io.bitcuts.text.Json;
import io.bitcuts.text.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** A report's JSON, checked against the records of its kind. */
public final class SavedReport {
    private static final long MAX_BYTES = 64L << 20;

    private final Path file;
    private final ReportKind kind;
    private final ObjectNode lists;

    private SavedReport(Path file, ReportKind kind, ObjectNode lists) {
        this.file = file;
        this.kind = kind;
        this.lists = lists;
    }

    /** Reads a file, or the report.json of a folder. */
    public static SavedReport read(Path given) {
        Path file = fileOf(given);
        return parse(file, TextLines.readAll(file, MAX_BYTES));
    }

    public static Path fileOf(Path given) {
        return Files.isDirectory(given) ? given.resolve(ReportFolder.JSON) : given;
    }

    static SavedReport parse(Path file, String text) {
        try {
            JsonNode root = Json.MAPPER
                    .reader()
                    .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .readTree(text);
            return recognise(file, root);
        } catch (JsonProcessingException malformed) {
            JsonLocation place = malformed.getLocation();
            throw new InputException(
                    file + (place == null ? "" : ":" + place.getLineNr()) + ": not one whole JSON object; report reads"
                            + " a report.json, or what --json printed",
                    malformed);
        } catch (InputException bad) {
            throw new InputException(file + ": " + Text.printable(String.valueOf(bad.getMessage())), bad);
        }
    }

    private static SavedReport recognise(Path file, JsonNode json) {
        if (!(json instanceof ObjectNode root)
                || !root.path("version").isInt()
                || !root.path("kind").isTextual()) {
            throw new InputException("not a result of bench, compare or trafficgen: it has no version and kind");
        }
        int version = root.path("version").intValue();
        if (version < 1 || version > ReportFolder.VERSION) {
            throw new InputException(
                    "a report of version " + version + "; this release reads up to version " + ReportFolder.VERSION);
        }
        String name = root.path("kind").textValue();
        SavedReport saved = switch (name) {
            case BenchReport.KIND -> new SavedReport(file, ReportKind.BENCH, root);
            case CompareReport.KIND -> new SavedReport(file, ReportKind.COMPARE, root);
            case TrafficReport.KIND -> new SavedReport(file, ReportKind.TRAFFICGEN, root);
            case TrafficReport.LOAD_KIND -> listed(file, root, LoadResult.class, "loads");
            case TrafficReport.RFC_2544_KIND -> listed(file, root, Rfc2544Result.class, "rfc2544");
            default -> throw new InputException("a result of unknown kind '" + name + "'");
        };
        RecordSchema.check(saved.lists, saved.kind.type());
        return saved;
    }

    private static SavedReport listed(Path file, ObjectNode single, Class<?> type, String list) {
        RecordSchema.check(single, type);
        ObjectNode lists = Json.MAPPER.createObjectNode();
        lists.set("hosts", single.path("hosts"));
        ReportKind.TRAFFICGEN.rowLists().forEach(lists::putArray);
        lists.withArrayProperty(list).add(single);
        return new SavedReport(file, ReportKind.TRAFFICGEN, lists);
    }

    public Path file() {
        return file;
    }

    ReportKind kind() {
        return kind;
    }

    ObjectNode lists() {
        return lists;
    }

    List<JsonNode> rows() {
        return kind.rowLists().stream()
                .flatMap(list -> lists.path(list).valueStream())
                .toList();
    }

    /** What the user would call it: the folder of a report.json, or else the file without its ending. */
    String name() {
        Path whole = file.toAbsolutePath().normalize();
        Path named = whole.endsWith(ReportFolder.JSON) ? Objects.requireNonNullElse(whole.getParent(), whole) : whole;
        return Objects.toString(named.getFileName(), "/").replaceFirst("(?i)(?<=.)\\.json(\\.gz)?$", "");
    }

    public void setDeviceWorkers(int workers) {
        if (kind != ReportKind.TRAFFICGEN) {
            throw new InputException(file + ": --workers is for results of trafficgen, which this is not");
        }
        if (workers < 1) {
            throw new InputException("--workers must be at least 1, not " + workers);
        }
        rows().forEach(row -> row.withObject("/setup").put("deviceWorkers", workers));
    }
}
