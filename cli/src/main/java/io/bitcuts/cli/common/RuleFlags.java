package io.bitcuts.cli.common;

import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.Format;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.model.RuleSet;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that reads rules. */
public final class RuleFlags {
    @Option(
            names = "--format",
            paramLabel = "F",
            description =
                    "classbench, l3fwd-acl, acl, iptables, ip6tables, nftables, ipset or prefix-list (default: by content).")
    @Nullable
    String format;

    @Option(names = "--acl", paramLabel = "NAME", description = "Which access list of a router's configuration.")
    @Nullable
    String acl;

    @Option(
            names = "--chain",
            paramLabel = "NAME",
            description = "For iptables and nftables: INPUT, FORWARD, OUTPUT or a chain's name.")
    @Nullable
    String chain;

    @Option(names = "--in-interface", paramLabel = "IF", description = "For Linux rules: where every packet arrives.")
    @Nullable
    String inInterface;

    @Option(names = "--out-interface", paramLabel = "IF", description = "For Linux rules: where every packet leaves.")
    @Nullable
    String outInterface;

    @Option(
            names = "--assume-state",
            paramLabel = "STATE",
            description = "For Linux rules: every packet's connection state, as in NEW.")
    @Nullable
    String assumeState;

    @Option(names = "--ipsets", paramLabel = "FILE", description = "For iptables: the output of ipset save.")
    @Nullable
    Path ipsets;

    public ReadOptions options() {
        return new ReadOptions(
                format == null ? null : Format.named(format),
                acl,
                chain,
                inInterface,
                outInterface,
                assumeState,
                ipsets);
    }

    /** Reads a rule file and prints its warnings. */
    public RuleSet load(Path file, PrintWriter err) {
        RuleSet rules = RuleFiles.read(file, options());
        rules.warnings().forEach(warning -> warn(warning, err));
        return rules;
    }

    public static void warn(String warning, PrintWriter err) {
        err.println("bitcuts: warning: " + warning);
    }

    /** The same flags, for a child process. */
    public List<String> arguments() {
        List<String> arguments = new ArrayList<>();
        add(arguments, "--format", format);
        add(arguments, "--acl", acl);
        add(arguments, "--chain", chain);
        add(arguments, "--in-interface", inInterface);
        add(arguments, "--out-interface", outInterface);
        add(arguments, "--assume-state", assumeState);
        add(
                arguments,
                "--ipsets",
                ipsets == null ? null : ipsets.toAbsolutePath().toString());
        return arguments;
    }

    private static void add(List<String> arguments, String flag, @Nullable String value) {
        if (value != null) {
            arguments.add(flag + "=" + value);
        }
    }
}
