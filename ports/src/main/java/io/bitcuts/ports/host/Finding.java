package io.bitcuts.ports.host;

import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.shim.HostException;
import io.bitcuts.shim.ShimLibrary;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The outcome of one check of the host.
 *
 * @param remedy the command that mends it, or what else to do; empty if there is nothing to do
 */
public record Finding(Status status, String check, String detail, String remedy) {
    public enum Status {
        OK,
        /** The port works, but slower or not for all traffic. */
        WARNING,
        /** The port cannot open. */
        FAILED
    }

    public static Finding ok(String check, String detail) {
        return new Finding(Status.OK, check, detail, "");
    }

    public static Finding warning(String check, String detail, String remedy) {
        return new Finding(Status.WARNING, check, detail, remedy);
    }

    public static Finding failed(String check, String detail, String remedy) {
        return new Finding(Status.FAILED, check, detail, remedy);
    }

    public static Finding of(ShimLibrary library) {
        return library.lack()
                .map(lack -> failed("libraries", lack.cause(), lack.remedy()))
                .orElse(ok("libraries", "the shim and its libraries load"));
    }

    /** Refuses to go on, with a line for each failure, if there is any. */
    public static void require(PortSpec port, List<Finding> findings) {
        String lines = findings.stream()
                .filter(Finding::fails)
                .map(finding -> "port " + port + ": " + finding.advice())
                .collect(Collectors.joining("\n"));
        if (!lines.isEmpty()) {
            throw new HostException(lines);
        }
    }

    public boolean fails() {
        return status == Status.FAILED;
    }

    public String advice() {
        return remedy.isEmpty() ? detail : detail + "; to mend it: " + remedy;
    }

    /** A warning in place of a failure, for a port that the user did not ask about. */
    public Finding softened() {
        return fails() ? warning(check, detail, remedy) : this;
    }
}
