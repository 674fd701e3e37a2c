package io.bitcuts.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The generator's page, and its merger by {@code report}, under a rule file whose name holds markup. */
class ReportPageTest {
    private static final String NAME = "\"><img src=x onerror=alert(1)><script>document.write(6*7)&amp;.rules";

    @TempDir
    static Path folder;

    @BeforeAll
    static void measure() throws IOException {
        Path rules = Files.writeString(folder.resolve(NAME), "@10.0.0.0/8 0.0.0.0/0 0 : 65535 0 : 65535 0x00/0x00\n");
        String ring = "ring:" + folder.resolve("ring");
        try (Child dataplane =
                Cli.start("dataplane", "--rules", rules, "--algorithm", "linear", "--port", ring, "--duration", "5m")) {
            dataplane.awaitLine("ready");
            Cli.run(
                            "trafficgen",
                            "--port",
                            ring,
                            "--rules",
                            rules,
                            "--traffic",
                            "rules",
                            "--rate",
                            "100kpps",
                            "--count",
                            5000,
                            "--out",
                            folder.resolve("run"))
                    .expect(0);
        }
    }

    @Test
    void aBrowserShowsTheNameAsTextAndPrintsThePage() throws IOException {
        Needs.programs("chromium");
        Path run = folder.resolve("run");
        Path merged = folder.resolve("merged");
        Cli.run("report", run, run.resolve("report.json"), "--workers", "1,2", "--out", merged)
                .expect(0);
        Path pdf = folder.resolve("page.pdf");
        String dom = browse(merged.resolve("report.html"), "--dump-dom", "--print-to-pdf=" + pdf);
        String asText = NAME.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
        assertThat(dom).contains("<h1>Traffic under " + asText + "</h1>").doesNotContain("<img", "<script");
        assertThat(dom)
                .containsSubsequence(
                        "Line rate (10 Gbps)",
                        "against cores",
                        "against frame size",
                        "Frame loss",
                        "Latency by percentile");
        assertThat(Files.size(pdf)).isGreaterThan(10_000);
    }

    @Test
    void reportNeverOverwritesWhatItReads() {
        Path run = folder.resolve("run");
        assertThat(Cli.run("report", run, "--out", run).expect(2).err()).contains("would overwrite");
    }

    @Test
    void labelsMustPairWithResults() {
        assertThat(Cli.run("report", folder.resolve("run"), "--label", "a,b")
                        .expect(2)
                        .err())
                .contains("2 values for 1 result");
    }

    private static String browse(Path page, String... actions) {
        List<String> command = new ArrayList<>(List.of(
                "chromium",
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--user-data-dir=" + folder.resolve("profile")));
        if (System.getProperty("user.name").equals("root")) {
            command.add("--no-sandbox");
        }
        command.addAll(List.of(actions));
        command.add(page.toUri().toString());
        return Child.run(command.toArray()).expect(0).out();
    }
}
