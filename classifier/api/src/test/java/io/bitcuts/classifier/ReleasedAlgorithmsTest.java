package io.bitcuts.classifier;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A program that depends on this module alone has every algorithm of release 1.0.0 by its name. */
class ReleasedAlgorithmsTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "bitcuts",
                "bitcuts-paper",
                "bitcuts-groups",
                "precuts",
                "dbs",
                "multibit-rl",
                "hicuts",
                "hypercuts",
                "hypersplit",
                "efficuts",
                "hsm",
                "tss",
                "linear"
            })
    void classifies(String algorithm) {
        try (Classifier classifier =
                Classifier.builder().algorithm(algorithm).parse("deny udp any any\npermit tcp any any")) {
            Burst burst = new Burst();
            burst.addIpv4(1, 2, 6, 1024, 80);
            classifier.classify(burst);
            assertThat(burst.rule(0)).isEqualTo(2);
        }
    }
}
