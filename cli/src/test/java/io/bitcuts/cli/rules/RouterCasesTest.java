package io.bitcuts.cli.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Result;
import io.bitcuts.ports.capture.CapturedPacket;
import io.bitcuts.ports.capture.PcapWriter;
import io.bitcuts.ports.packet.SampleFrames;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.trace.Traces;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Runs the table in router-cases.txt, which says how to add a case. */
class RouterCasesTest {
    @TempDir
    Path folder;

    @TestFactory
    Stream<DynamicTest> cases() throws IOException {
        String table = Files.readString(Needs.projectFile("cli/src/test/resources/router-cases.txt"));
        return Pattern.compile("\n=== ").splitAsStream(table).skip(1).map(each -> {
            List<String> parts = List.of(each.split("\n---", -1));
            String title = each.substring(0, each.indexOf('\n'));
            String text = parts.getFirst()
                    .substring(title.length() + 1)
                    .replace("\\e", "\u001b")
                    .replace("\\b", "\b");
            return DynamicTest.dynamicTest(title, () -> {
                assertThat(parts).as("runs").hasSizeGreaterThan(1);
                for (String run : parts.subList(1, parts.size())) {
                    check(
                            title,
                            Files.writeString(folder.resolve("rules"), text),
                            run.lines().toList());
                }
            });
        });
    }

    /** A trace has no columns for these. */
    @Test
    void testsExtensionHeadersAndOptionsInCaptures() throws IOException {
        Path rules = Files.writeString(folder.resolve("rules"), """
                object-group service IPSEC
                 esp
                 ahp
                deny ipv6 any any routing
                deny tcp any6 any dest-option
                deny hbh any6 any
                deny object-group IPSEC any6 any
                deny ip any any option any-options
                permit tcp any any
                """);
        byte[] ipv6 = SampleFrames.plain(Traces.parse("::1 ::2 3 4 tcp"));
        byte[] ipv4 = SampleFrames.plain(Traces.parse("1 2 3 4 tcp"));
        Path capture = folder.resolve("capture");
        try (PcapWriter writer = new PcapWriter(capture)) {
            Stream.concat(
                            Stream.of(43, 60, 0, 51).map(header -> SampleFrames.withExtension(ipv6, header)),
                            Stream.of(SampleFrames.withOptions(ipv4, 1), ipv4, ipv6))
                    .forEach(frame -> writer.write(new CapturedPacket(0, frame, frame.length)));
        }
        assertThat(Cli.run("classify", rules, capture).expect(0).out().lines())
                .containsExactly("1\tdeny", "2\tdeny", "3\tdeny", "4\tdeny", "5\tdeny", "6\tpermit", "6\tpermit");
    }

    private void check(String title, Path rules, List<String> run) throws IOException {
        List<String> asked = run.stream().filter(line -> line.contains(" => ")).toList();
        List<String> headers = asked.stream()
                .map(line -> Tokens.before(line, ">").replaceAll(" =$", ""))
                .toList();
        Path trace = Files.write(folder.resolve("trace"), headers.isEmpty() ? List.of("1 2 3 4 tcp") : headers);
        Result result =
                Cli.run(Stream.concat(Stream.of("classify", rules, trace), Tokens.split(run.getFirst(), "").stream())
                        .toArray());
        List<String> messages = run.stream()
                .filter(line -> line.matches("(warns|refused) .*"))
                .map(line -> line.replaceFirst("\\w+ ", ""))
                .toList();
        assertThat(result.status()).as("%s: %s", title, result.err()).isEqualTo(asked.isEmpty() ? 2 : 0);
        if (messages.isEmpty()) {
            assertThat(result.err()).as(title).isEmpty();
        } else {
            assertThat(result.err()).as(title).contains(messages);
        }
        List<String> verdicts = result.out()
                .lines()
                .map(line -> String.join(" ", Tokens.split(line, "").subList(0, 2)))
                .toList();
        assertThat(IntStream.range(0, verdicts.size()).mapToObj(at -> headers.get(at) + " => " + verdicts.get(at)))
                .as(title)
                .containsExactlyElementsOf(asked);
    }
}
