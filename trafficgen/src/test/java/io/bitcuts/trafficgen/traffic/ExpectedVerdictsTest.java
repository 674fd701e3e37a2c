package io.bitcuts.trafficgen.traffic;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.trafficgen.load.Fixture;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpectedVerdictsTest {
    private static final String LIMIT = "under-rate a 1 1 5 packets 0 0 0 0";
    private static final RuleSet PERMIT_THEN_DENY =
            RuleFiles.parse("rules", "permit ip any any\ndeny ip any any\npermit ip any any\n", ReadOptions.DEFAULTS);

    private static String fate(int verdict) {
        return verdict == ExpectedVerdicts.UNKNOWABLE
                ? "either"
                : Verdict.action(verdict).toString();
    }

    private static Key key(int protocol, int flags) {
        return Key.ipv4(1, 2, Transport.of(3, 4, protocol, flags));
    }

    /** The guards are those of a permit, a deny and another permit. The default denies. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', emptyValue = "", textBlock = """
            ttl all 64-64                | ''                 | ''            | permit
            ttl all 0-63                 | ''                 | ''            | deny
            length all 46-46             | ''                 | ''            | permit
            vlan all 7-7                 | ''                 | ''            | deny
            LIMIT                        | ''                 | ''            | either
            LIMIT                        | ttl all 1-1        | ''            | permit
            LIMIT go-on                  | ''                 | ''            | deny
            LIMIT tos all 1-1            | ''                 | ''            | deny
            not ( LIMIT )                | ''                 | ''            | either
            day-of-month all 1-1         | ''                 | ''            | either
            set-mark 0 1 go-on           | mark all 1-1       | ''            | deny
            LIMIT set-mark 0 1 go-on     | mark all 1-1       | ''            | either
            LIMIT set-flag 3 go-on       | flag 3             | ''            | either
            tos all 1-1 set-flag 3 go-on | flag 3             | ''            | permit
            state all 1-2                | state all 3-3      | state all 0-0 | permit
            state all 1-2                | ''                 | ''            | deny
            untrack go-on                | state all 4-4      | ''            | deny
            """)
    void aGuardIsRunOnTheFrameThatIsSent(String first, String second, String third, String fate) {
        RuleSet rules = Fixture.guarded(PERMIT_THEN_DENY, first.replace("LIMIT", LIMIT), second, third);
        Traffic traffic = Traffic.tracked(List.of(Traffic.of("one", rules, List.of(key(Transport.UDP, 0)), 1)), false)
                .getFirst();

        assertThat(fate(traffic.verdicts(new int[1], FrameLayout.DEFAULTS)[0])).isEqualTo(fate);
    }

    @Test
    void underMixedSizesEachFrameHasTheVerdictOfItsOwnLength() {
        RuleSet rules = Fixture.guarded(PERMIT_THEN_DENY, "length all 0-100", "", "");
        Traffic traffic = Traffic.of("one", rules, List.of(key(Transport.UDP, 0)), 1);
        try (Frames frames = new Frames(List.of(traffic), FrameLayout.DEFAULTS.withSize(FrameSize.IMIX), 1)) {
            FrameCycle cycle = frames.cycles().getFirst();
            assertThat(IntStream.range(0, cycle.slots()))
                    .allMatch(slot -> (cycle.passCount(slot) == 1) == (cycle.length(slot) <= 114));
        }
    }

    @Test
    void aTrackerLeavesOpenOnlyWhatAReplyOrAStrayPacketCouldChange() {
        RuleSet permit = Fixture.guarded(PERMIT_THEN_DENY, "", "", "");
        RuleSet deny = Fixture.guarded(PERMIT_THEN_DENY, "go-on", "", "");
        Traffic denied = Traffic.of("udp", deny, List.of(key(Transport.UDP, 0)), 1);

        assertThat(statefulFate(Traffic.of("syn", permit, List.of(key(Transport.TCP, 0x02)), 1)))
                .isEqualTo("permit");
        assertThat(statefulFate(Traffic.of("fin", permit, List.of(key(Transport.TCP, 0x11)), 1)))
                .isEqualTo("either");
        assertThat(statefulFate(denied)).isEqualTo("deny");
        assertThat(statefulFate(denied, denied.mirrored(permit))).isEqualTo("either");
    }

    private static String statefulFate(Traffic... directions) {
        return fate(
                Traffic.tracked(List.of(directions), true).getFirst().verdicts(new int[1], FrameLayout.DEFAULTS)[0]);
    }
}
