package io.bitcuts.reports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.reports.page.Axis;
import io.bitcuts.reports.page.Csv;
import io.bitcuts.reports.page.Grid;
import io.bitcuts.reports.page.HtmlView;
import io.bitcuts.reports.page.Quartiles;
import io.bitcuts.reports.page.Report;
import io.bitcuts.reports.page.ReportFolder;
import io.bitcuts.reports.page.Scale;
import io.bitcuts.reports.page.TerminalView;
import io.bitcuts.reports.result.Limit;
import io.bitcuts.reports.traffic.TrafficReport;
import io.bitcuts.rules.InputException;
import io.bitcuts.text.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ViewsTest {
    private static final String MARKUP = "\"><script>alert(1)</script>\u001b[2J\u202e";

    static Stream<Report> reports() {
        return Stream.of(
                Samples.bench(MARKUP, 1, 20, 0),
                Samples.compare(Samples.result(MARKUP, MARKUP, 10, null)),
                TrafficReport.of(Samples.load(MARKUP, 1, null, 5, 0, 3, Limit.NONE)),
                TrafficReport.of(Samples.rfc2544(MARKUP)));
    }

    @ParameterizedTest
    @MethodSource("reports")
    void namesStayTextEverywhere(Report report) throws IOException {
        StringWriter terminal = new StringWriter();
        TerminalView.print(report.page(), new PrintWriter(terminal));
        String html = HtmlView.render(report.page());
        assertThat(html)
                .contains("&lt;script&gt;", "<svg")
                .doesNotContain("<script", "NaN", "Infinity", "http:", "https:");
        assertThat(List.of(html, terminal.toString(), report.csv().text()))
                .allSatisfy(text -> assertThat(text).contains("\\u001b[2J").doesNotContain("\u001b", "\u202e"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"=1+1", "+1", "-1", "@SUM(A1)", " =1"})
    void csvDisarmsFormulasButNotNumbers(String name) throws IOException {
        String csv = Csv.of("name inner.number", List.of(Map.of("name", name, "inner", Map.of("number", -1e-5))))
                .text();
        assertThat(csv.replace("\"", "")).isEqualTo("name,inner.number\r\n'" + name + ",-0.00001\r\n");
    }

    @Test
    void csvDisarmsAFormulaAfterASemicolon() throws IOException {
        assertThat(Csv.of("name", List.of(Map.of("name", "a;=1"))).text()).contains("a;'=1");
    }

    @ParameterizedTest
    @MethodSource("reports")
    void everyCsvColumnIsAKeyOfItsRows(Report report) {
        JsonNode row = Json.MAPPER.valueToTree(report.csv().rows().getFirst());
        // Only a load of connections has those, and ConnectionsTest reads them.
        assertThat(report.csv().columns())
                .filteredOn(column -> !column.startsWith("connections."))
                .noneMatch(column -> row.at("/" + column.replace('.', '/')).isMissingNode());
    }

    @Test
    void gridAlignsItsColumnsAndDropsEmptyOnes() {
        Grid grid = Grid.<String>of(
                List.of("a", "long"),
                List.of(
                        Grid.text("x", s -> s),
                        Grid.text("unused", s -> null),
                        Grid.number("size", s -> "" + s.length())));
        assertThat(grid.lines()).containsExactly("x     size", "a        1", "long     4");
    }

    @Test
    void scalesEndOnRoundValuesThatHoldTheData() {
        Scale linear = new Scale(Axis.linear(""), DoubleStream.of(3, 17.2), 0, 100);
        assertThat(linear.ticks(0)).containsExactly(0.0, 5.0, 10.0, 15.0, 20.0);
        assertThat(linear.at(10)).isEqualTo(50);
        Scale decades = new Scale(Axis.logarithmic(""), DoubleStream.of(0, 10, 700), 0, 90);
        assertThat(decades.ticks(0)).containsExactly(1.0, 10.0, 100.0, 1000.0);
        assertThat(decades.at(100)).isEqualTo(60);
    }

    @Test
    void whiskersStopShortOfOutliers() {
        assertThat(Quartiles.of(new double[] {1, 0.25, 0.125, 0.375, 0}))
                .isEqualTo(new Quartiles(0, 0, 0.125, 0.25, 0.375, 0.375, 1, List.of(1.0)));
    }

    @Test
    void folderTakesThreeFilesOrIsRefusedAtOnce(@TempDir Path folder) throws IOException {
        ReportFolder.prepare(folder.resolve("a/b")).write(Samples.bench("x", 1, 1, 0));
        assertThat(folder.resolve("a/b").toFile().list()).containsOnly("report.json", "report.csv", "report.html");
        Path file = Files.createFile(folder.resolve("file"));
        assertThatThrownBy(() -> ReportFolder.prepare(file))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("is not a folder");
    }
}
