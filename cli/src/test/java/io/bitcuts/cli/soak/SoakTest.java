package io.bitcuts.cli.soak;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.bench.soak.JvmProbe;
import io.bitcuts.bench.soak.RuleRevision;
import io.bitcuts.bench.soak.VerdictCheck;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SoakTest {
    private final RuleRevision old = new RuleRevision(new boolean[] {true, false});
    private final VerdictCheck check = new VerdictCheck(2, old, true);

    @Test
    void aShortSoakWithTheKernelAndCollectorThatUsersGetFindsNothingWrong() {
        ProcessBuilder soak = Cli.builder();
        soak.environment().put("BITCUTS_JAVA_OPTS", "-Dbitcuts.warmUpMs=2000");
        assertThat(soundSoak(soak).has("connections")).isFalse();
    }

    @Test
    void soDoesOneInWhichChangesEndConnections() {
        assertThat(soundSoak(Cli.cold(), "--stateful").at("/connections/ended").asLong())
                .isPositive();
    }

    private static JsonNode soundSoak(ProcessBuilder bitcuts, String... flags) {
        String rules = Needs.projectFile("configs/fw-1k.rules").toString();
        bitcuts.command().addAll(List.of("soak", rules, "--duration=2s", "--reload-every=700ms", "--json"));
        bitcuts.command().addAll(List.of(flags));
        Result soak = Child.run(Cli.withJvmFlag("-Dbitcuts.soakOnBusyHost=true", bitcuts))
                .expect(0);
        assertThat(soak.err()).contains("changes, part 2 of 2");
        JsonNode result = soak.json();
        assertThat(result.get("checkedFrames").asLong()).isPositive();
        assertThat(result.at("/changes/edits").asInt()).isEqualTo(20);
        assertThat(result.at("/changes/reloads").asInt()).isEqualTo(2);
        assertThat(result.at("/changes/flippedVerdicts").asLong()).isPositive();
        assertThat(result.get("memory")).hasSize(2);
        assertThat(result.get("wrongVerdicts").asLong()).isZero();
        assertThat(result.get("unaccountedFrames").asLong()).isZero();
        assertThat(result.get("uncountedFrames").asLong()).isZero();
        return result;
    }

    @Test
    void withTrackingAChangeMayReachTheKeysOneByOneUntilItIsAcknowledged() {
        VerdictCheck tracked = new VerdictCheck(2, old, false);
        tracked.sending(4, old.followedBy(new boolean[] {false, true}));
        tracked.cameBack(1);
        tracked.cameBack(2);
        assertThat(tracked.leaked()).isZero();
        tracked.cameBack(4);
        assertThat(tracked.leaked()).isEqualTo(1);
    }

    @Test
    void refusesRulesWhoseVerdictsItsModelCannotKnow(@TempDir Path folder) throws IOException {
        Path rules = Files.writeString(folder.resolve("rules"), "permit ip any any dscp ef\n");
        assertThat(Cli.run("soak", rules).expect(2).err()).contains("test only addresses");
    }

    @Test
    void readsThePausesThatThisJdkLogs(@TempDir Path folder) throws Exception {
        Path log = folder.resolve("pauses");
        ProcessBuilder version = Cli.builder("--version");
        version.environment().put("BITCUTS_JAVA_OPTS", "-Xmn2m " + JvmProbe.logFlag(log));
        Child.run(version).expect(0);
        JvmProbe probe = new JvmProbe(0, log);
        assertThat(probe.newPausesNs()).isNotEmpty().allMatch(pauseNs -> pauseNs > 0);
        assertThat(probe.newPausesNs()).isEmpty();
    }

    @Test
    void eitherRevisionMayClassifyWhileAChangeIsUnderWay() {
        old.followedBy(new boolean[] {false, true});
        check.cameBack(0);
        check.cameBack(3);
        assertThat(check.leaked() + check.missing()).isZero();
    }

    @Test
    void theOldRulesMayNotClassifyAFrameSentAfterTheAcknowledgement() {
        check.sending(2, old.followedBy(new boolean[] {false, true}));
        check.cameBack(0);
        check.cameBack(2);
        check.stayedAwayUpTo(4);
        assertThat(check.leaked()).isEqualTo(1);
        assertThat(check.missing()).isEqualTo(1);
    }

    @Test
    void theOldRulesMayNotComeBackNorAFrameComeTwice() {
        old.followedBy(new boolean[] {false, true});
        check.cameBack(1);
        check.cameBack(2);
        check.cameBack(2);
        assertThat(check.leaked()).isEqualTo(2);
    }
}
