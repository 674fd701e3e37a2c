package io.bitcuts.cli.dataplane;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Result;
import io.bitcuts.dataplane.capture.CaptureCopier;
import io.bitcuts.dataplane.control.ControlClient;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The traffic is half web, which rule 1 permits, and half DNS, which no rule takes. */
class CaptureTest {
    @TempDir
    Path folder;

    @Test
    void showsWhyFramesWereDeniedAndNeverHoldsTheWorkersUp() throws IOException {
        Needs.programs("tshark");
        Path rules = Files.writeString(folder.resolve("rules"), "permit tcp any any eq 80\n");
        Path traffic = Captures.webAndDns(folder.resolve("in.pcap"), 50);
        try (Child dataplane = Cli.start(
                "dataplane",
                "--rules",
                rules,
                "--port",
                "replay:" + traffic,
                "--control",
                socket(),
                "--duration",
                "5m")) {
            dataplane.awaitLine("ready");
            assertThat(ctl("capture", "--rule", 2).expect(2).err()).contains("no rule 2");
            assertThat(ctl("status", "--denied").expect(2).err()).contains("for capture");
            ctl("insert", 1, "deny udp any any eq 19").expect(0);

            // One file holds both captures, each as a section.
            capture("--denied", "--count", 3);
            capture("--rule", 2, "--count", 2);
            assertThat(Child.run(
                                    "tshark",
                                    "-n",
                                    "-r",
                                    folder.resolve("out.pcapng"),
                                    "-T",
                                    "fields",
                                    "-e",
                                    "ip.proto",
                                    "-e",
                                    "frame.comment")
                            .expect(0)
                            .out()
                            .lines())
                    .containsExactly(
                            "17\tdeny, no rule",
                            "17\tdeny, no rule",
                            "17\tdeny, no rule",
                            "6\tpermit, rule 2: permit tcp any any eq 80",
                            "6\tpermit, rule 2: permit tcp any any eq 80");

            aReaderThatPausesLosesCountedFrames();
        }
    }

    private void aReaderThatPausesLosesCountedFrames() {
        CaptureCopier copier = new CaptureCopier(OutputStream.nullOutputStream());
        new ControlClient(socket(), Duration.ofMinutes(2)).capture(false, null, 50_000, stream -> {
            long before = received();
            Child.await("the workers to go on", () -> received() > before + 200_000);
            assertThat(ctl("capture").expect(2).err()).contains("one at a time");
            copier.copy(stream);
        });
        assertThat(copier.summary()).matches("captured 50,000 frames, and skipped [1-9][0-9,]{6,} .*");
    }

    private void capture(Object... flags) {
        ProcessBuilder builder =
                Cli.builder(Stream.concat(Stream.of("ctl", "--control", socket(), "capture"), Stream.of(flags))
                        .toArray());
        builder.command()
                .addAll(
                        0,
                        List.of(
                                "sh",
                                "-c",
                                "exec \"$@\" >>\"$0\"",
                                folder.resolve("out.pcapng").toString()));
        assertThat(Child.run(builder).expect(0).err())
                .contains("captured " + flags[flags.length - 1] + " frames, and skipped 0");
    }

    private long received() {
        return ctl("status", "--json").expect(0).json().get("received").asLong();
    }

    private Result ctl(Object... arguments) {
        return Cli.run(Stream.concat(Stream.of("ctl", "--control", socket()), Stream.of(arguments))
                .toArray());
    }

    private Path socket() {
        return folder.resolve("control");
    }
}
