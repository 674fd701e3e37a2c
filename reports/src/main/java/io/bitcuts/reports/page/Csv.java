package io.bitcuts.reports.page;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.text.Json;
import io.bitcuts.text.Text;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/**
 * Rows for a spreadsheet.
 *
 * @param columns JSON keys of a row; a dot leads into an object, as in {@code latencyNs.p50}
 */
public record Csv(List<String> columns, List<?> rows) {
    /** Where the list separator is a semicolon, a cell also starts after each of those. */
    private static final Pattern FORMULA_START = Pattern.compile("(^|;)(?=[\\s\"]*[-=+@])");

    /** The columns' names are separated by white space. */
    public static Csv of(String columns, List<?> rows) {
        return new Csv(List.of(columns.strip().split("\\s+")), rows);
    }

    public String text() throws IOException {
        StringBuilder text = new StringBuilder();
        try (CSVPrinter printer = new CSVPrinter(text, CSVFormat.RFC4180)) {
            printer.printRecord(columns);
            for (Object row : rows) {
                JsonNode values = Json.MAPPER.valueToTree(row);
                printer.printRecord(columns.stream().map(column -> cell(values.at("/" + column.replace('.', '/')))));
            }
        }
        return text.toString();
    }

    private static String cell(JsonNode value) {
        if (value.isTextual()) {
            // After an apostrophe a spreadsheet runs no formula.
            return FORMULA_START.matcher(Text.printable(value.asText())).replaceAll("$1'");
        }
        if (value.isFloatingPointNumber()) {
            return Double.isFinite(value.doubleValue())
                    ? value.decimalValue().stripTrailingZeros().toPlainString()
                    : "";
        }
        return value.isNull() ? "" : value.asText();
    }
}
