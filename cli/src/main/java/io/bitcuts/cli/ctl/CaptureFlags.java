package io.bitcuts.cli.ctl;

import io.bitcuts.cli.common.StandardOutput;
import io.bitcuts.dataplane.capture.CaptureCopier;
import io.bitcuts.dataplane.control.ControlClient;
import io.bitcuts.rules.InputException;
import java.io.BufferedOutputStream;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code ctl capture}, and the action itself, whose output is not text. */
final class CaptureFlags {
    @Option(names = "--denied", description = "For capture: only the frames that are denied.")
    boolean denied;

    @Option(names = "--rule", paramLabel = "N", description = "For capture: only the frames that rule N decides.")
    @Nullable
    Integer rule;

    @Option(names = "--count", paramLabel = "N", description = "For capture: stop after N frames.")
    @Nullable
    Integer count;

    boolean given() {
        return denied || rule != null || count != null;
    }

    void capture(ControlClient client, PrintWriter err) {
        if (StandardOutput.isTerminal()) {
            throw new InputException("capture writes pcapng; send it to a file, or to a pipe as in: | tcpdump -n -r -");
        }
        CaptureCopier copier = new CaptureCopier(new BufferedOutputStream(new StandardOutput(), 1 << 16));
        client.capture(denied, rule, count, stream -> {
            // Most captures end with Ctrl-C.
            Runtime.getRuntime().addShutdownHook(new Thread(() -> err.println("bitcuts: " + copier.summary())));
            copier.copy(stream);
        });
    }
}
