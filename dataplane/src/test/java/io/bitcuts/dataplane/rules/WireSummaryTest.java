package io.bitcuts.dataplane.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.dataplane.worker.EngineOptions;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WireSummaryTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            permit tcp any any eq 80                    | IPv4 by 1 rule, otherwise denied; IPv6 all denied
            192.0.2.0/24                                | IPv4 by 1 rule, otherwise permitted; IPv6 all permitted
            deny udp any any,permit ip any any          | IPv4 by 2 rules, otherwise permitted; IPv6 all denied
            permit ip any any,deny udp any any          | IPv4 all permitted; IPv6 all denied
            permit tcp any 2001:db8::/32                | IPv4 all denied; IPv6 by 1 rule, otherwise denied except neighbour discovery
            permit ipv6 any any                         | IPv4 all denied; IPv6 all permitted
            """)
    void saysWhatEachFamilyGets(String lines, String expected) {
        RuleSet rules = RuleFiles.parse("rules", lines.replace(',', '\n'), ReadOptions.DEFAULTS);
        List<PortSpec> ports = List.of(PortSpec.parse("ring:a"), PortSpec.parse("ring:b"));
        assertThat(WireSummary.lines(Directions.both(rules), ports, EngineOptions.DEFAULTS))
                .containsExactly(
                        "both directions, by the same rules (see --reverse): " + expected,
                        "other frames: ARP permitted; link control (STP, LACP, LLDP, IS-IS) denied; the rest denied");
    }
}
