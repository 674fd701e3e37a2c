package io.bitcuts.dataplane.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.dataplane.state.SavedState;
import io.bitcuts.dataplane.state.StateDirectory;
import io.bitcuts.rules.files.DirectionOptions;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.table.BuildOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Starts on states that release 1.0.0 saved. The one of iptables has two edits in its journal, and the one of the
 * router has been through a restart, which wrote an insert and a delete into its listing.
 */
class UpgradeTest {
    private static final Path RELEASE =
            Path.of(System.getProperty("bitcuts.root"), "cli/src/test/resources/release-1.0.0");
    private static final String LIVE_RULE = "deny tcp 198.51.100.0/24 any eq 443";

    @TempDir
    Path folder;

    private final List<String> log = new ArrayList<>();

    /** Another interface stands in for a reader that has changed: the same lines then give other entries. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            wan0 | COMMIT             | COMMIT                               | true
            wan0 | public servers     | web                                  | true
            lan0 | COMMIT             | COMMIT                               | true
            lan0 | :FORWARD DROP      | :FORWARD ACCEPT                      | false
            lan0 | --icmp-type 8      | --icmp-type 0                        | false
            wan0 | --icmp-type 8      | --icmp-type 0                        | false
            wan0 | :FORWARD DROP      | :FORWARD ACCEPT                      | false
            wan0 | COMMIT             | -A FORWARD -p udp -j ACCEPT;COMMIT   | false
            wan0 | -A ssh-guard -j    | # -A ssh-guard -j                    | false
            """)
    void iptables(String arrivesOn, String text, String replacement, boolean staysInForce) throws IOException {
        ReadOptions options = ReadOptions.DEFAULTS
                .withChain("FORWARD")
                .withInterfaces(arrivesOn, "lan0")
                .withState("NEW");
        check("iptables.state", "firewall.iptables", options, text, replacement, staysInForce);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            hostname edge | hostname core | true
            eq www 443    | eq www        | false
            eq domain     | eq ntp        | false
            30 deny       | 75 deny       | false
            """)
    void router(String text, String replacement, boolean staysInForce) throws IOException {
        check(
                "acl.state",
                "router.acl",
                ReadOptions.DEFAULTS.withAcl("EDGE-IN,EDGE6-IN"),
                text,
                replacement,
                staysInForce);
    }

    private void check(
            String stateName, String name, ReadOptions options, String text, String replacement, boolean staysInForce)
            throws IOException {
        Files.copy(RELEASE.resolve(stateName), folder.resolve("bitcuts.state"));
        Path file = folder.resolve(name);
        RuleSettings settings = new RuleSettings(
                file, false, options, DirectionOptions.DEFAULTS, null, Algorithm.LINEAR, BuildOptions.DEFAULTS, folder);
        // A start without the file saves the state anew, and must not lose what it knew of the file.
        assertThat(start(settings)).contains(LIVE_RULE);
        Files.writeString(file, Files.readString(RELEASE.resolve(name)).replace(text, replacement.replace(';', '\n')));

        assertThat(start(settings).contains(LIVE_RULE)).as("%s", log).isEqualTo(staysInForce);
        assertThat(String.join("\n", log).contains("those are kept in")).isEqualTo(!staysInForce);

        log.clear();
        assertThat(start(settings).contains(LIVE_RULE)).isEqualTo(staysInForce);
        assertThat(log).anyMatch(line -> line.contains("resuming")).noneMatch(line -> line.contains("1.0.0"));
    }

    private List<String> start(RuleSettings settings) {
        try (StateDirectory state = new StateDirectory(folder)) {
            SavedState chosen = FirstRules.choose(settings, state, log::add);
            state.save(chosen);
            return chosen.lists().forward().toRuleSet().rules().stream()
                    .map(Rule::text)
                    .toList();
        }
    }
}
