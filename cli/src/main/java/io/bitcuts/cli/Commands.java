package io.bitcuts.cli;

import io.bitcuts.bench.sweep.RemoteDevice;
import io.bitcuts.cli.bench.BenchCommand;
import io.bitcuts.cli.bench.BenchDeviceCommand;
import io.bitcuts.cli.check.CheckCommand;
import io.bitcuts.cli.classify.ClassifyCommand;
import io.bitcuts.cli.compare.CompareCommand;
import io.bitcuts.cli.compile.CompileCommand;
import io.bitcuts.cli.ctl.CtlCommand;
import io.bitcuts.cli.dataplane.DataplaneCommand;
import io.bitcuts.cli.doctor.DoctorCommand;
import io.bitcuts.cli.report.ReportCommand;
import io.bitcuts.cli.soak.SoakCommand;
import io.bitcuts.cli.synth.SynthCommand;
import io.bitcuts.cli.top.TopCommand;
import io.bitcuts.cli.trafficgen.TrafficgenCommand;
import java.util.List;

/** The commands. Describing one to picocli takes time, so a run sets up only those that it needs. */
final class Commands {
    private static final List<String> NAMES = List.of(
            "bench",
            "dataplane",
            "trafficgen",
            "report",
            "classify",
            "compile",
            "compare",
            "check",
            "synth",
            "ctl",
            "top",
            "doctor",
            "soak");

    private Commands() {}

    static List<Object> neededFor(List<String> arguments) {
        String first = arguments.isEmpty() ? "" : arguments.getFirst();
        if (first.equals("--version")) {
            return List.of();
        }
        if (first.equals(RemoteDevice.COMMAND)) {
            return List.of(new BenchDeviceCommand());
        }
        return (NAMES.contains(first) ? List.of(first) : NAMES)
                .stream().map(Commands::create).toList();
    }

    private static Object create(String name) {
        return switch (name) {
            case "bench" -> new BenchCommand();
            case "dataplane" -> new DataplaneCommand();
            case "trafficgen" -> new TrafficgenCommand();
            case "report" -> new ReportCommand();
            case "classify" -> new ClassifyCommand();
            case "compile" -> new CompileCommand();
            case "compare" -> new CompareCommand();
            case "check" -> new CheckCommand();
            case "synth" -> new SynthCommand();
            case "ctl" -> new CtlCommand();
            case "top" -> new TopCommand();
            case "doctor" -> new DoctorCommand();
            case "soak" -> new SoakCommand();
            default -> throw new IllegalArgumentException(name);
        };
    }
}
