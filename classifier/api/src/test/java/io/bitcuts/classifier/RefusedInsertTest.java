package io.bitcuts.classifier;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class RefusedInsertTest {
    @Test
    void refusesAPlaceThatThePolicyWouldHide() {
        String rules = "*filter\n:INPUT DROP [0:0]\n-A INPUT ! -s ::1/128 ! -d ::2/128 -j ACCEPT\nCOMMIT\n";
        try (Classifier classifier = Classifier.builder().parse(rules)) {
            assertThatThrownBy(() -> classifier.insert(2, "permit ipv6 any any"))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("cannot insert at position 2");
        }
    }

    @Test
    void saysWhatASingleRuleCannotName() {
        String rules = "object-group network BANNED\n host 192.0.2.7\ndeny tcp object-group BANNED any\n";
        try (Classifier classifier = Classifier.builder().parse(rules)) {
            for (String rule : List.of("deny udp object-group BANNED any", "deny ip @BANNED any")) {
                assertThatThrownBy(() -> classifier.insert(1, rule))
                        .hasMessageContainingAll("cannot name a group", "ctl set");
            }
            assertThatThrownBy(() -> classifier.insert(1, "-A INPUT -m set --match-set BANNED src -j DROP"))
                    .hasMessageContaining("is written as in an access list");
        }
    }
}
