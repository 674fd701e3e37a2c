package io.bitcuts.rules.synth;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.rules.check.RuleCheck;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ChainFlow;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SynthTest {
    @ParameterizedTest
    @EnumSource
    void makesDistinctRulesOfWhichFewAreShadowed(Synth.Kind kind) {
        for (Family family : Family.values()) {
            RuleSet rules = Synth.rules(kind, family, 2000, 5);
            assertThat(rules.boxes(Space.whole(family))).hasSize(2000).doesNotHaveDuplicates();
            assertThat(RuleCheck.run(rules, new ChainFlow()).findings()).hasSizeLessThan(20);

            String text = Synth.text(kind, family, 2000, 5);
            assertThat(RuleFiles.parse("f", text, ReadOptions.DEFAULTS).entries())
                    .isEqualTo(rules.entries());
            assertThat(Synth.text(kind, family, 2000, 6)).isNotEqualTo(text);
            assertThat(family == Family.IPV6 && text.contains("0x33/"))
                    .as("AH under IPv6")
                    .isFalse();
            assertThat(Synth.lines(kind, family, 1, 5)).hasSize(1);
        }
    }

    @Test
    void firewallsHaveManyMoreWildcardSourcesThanAccessLists() {
        assertThat(wildcardSources(Synth.Kind.FW)).isBetween(350L, 600L);
        assertThat(wildcardSources(Synth.Kind.ACL)).isLessThan(50);
    }

    private static long wildcardSources(Synth.Kind kind) {
        List<Box> boxes = Synth.rules(kind, Family.IPV4, 1000, 1).boxes(Space.IPV4);
        return boxes.stream().filter(box -> box.fixedBits(0) == 0).count();
    }
}
