package io.bitcuts.cli.doctor;

import io.bitcuts.cli.common.BaseCommand;
import io.bitcuts.ports.host.CpuList;
import io.bitcuts.text.ExitStatus;
import io.bitcuts.text.Json;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "doctor",
        description = {
            "Says what this host lacks, and the command that supplies it. It changes nothing.",
            "The exit status is 3 if a port that you name could not open."
        },
        footer = "  bitcuts doctor af-xdp:eth1 --cores 2-3")
public final class DoctorCommand extends BaseCommand {
    @Parameters(paramLabel = "PORT-SPEC", description = "Ports to check. Without any, each kind is checked in general.")
    List<String> ports = new ArrayList<>();

    @Option(names = "--cores", paramLabel = "LIST", description = "The CPUs that the workers will use (default: one).")
    String cores = "";

    @Option(names = "--json", description = "Print one JSON object.")
    boolean json;

    @Override
    public Integer call() {
        Diagnosis diagnosis =
                Diagnosis.of(ports, cores.isEmpty() ? CpuList.defaultForDataplane() : CpuList.parse(cores));
        out().println(json ? Json.pretty(diagnosis) : diagnosis.text());
        return diagnosis.ok() ? ExitStatus.DONE : ExitStatus.HOST_LACKS;
    }
}
