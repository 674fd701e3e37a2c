package io.bitcuts.classifier;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import org.junit.jupiter.api.Test;

class InsertAfterNegationTest {
    @Test
    void anInsertThatThePolicyWouldHideIsRefusedOrHonoured() {
        String rules = "*filter\n:INPUT DROP [0:0]\n-A INPUT ! -s ::1/128 ! -d ::2/128 -j ACCEPT\nCOMMIT\n";
        Header header = Header.of(InetAddress.ofLiteral("::3"), InetAddress.ofLiteral("::2"), 6, 1, 2);
        try (Classifier classifier = Classifier.builder().parse(rules)) {
            try {
                classifier.insert(2, "permit ipv6 any any");
                assertThat(classifier.classify(header)).hasToString("permit by rule 2");
            } catch (BadInputException refusal) {
                assertThat(refusal).hasMessageContaining("cannot insert at position 2");
            }
        }
    }
}
