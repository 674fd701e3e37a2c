package io.bitcuts.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Result;
import io.bitcuts.shim.JvmThread;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Under a JDK that named its threads otherwise, the warm-up would end early and workers would stall, unnoticed. */
class JvmThreadsTest {
    @Test
    void eachKindIsFoundInAJvmLikeTheDataplanes() {
        Result missing = Child.run(Cli.java(JvmThreadsTest.class, "-XX:+UseZGC"));
        assertThat(missing.expect(0).out().strip()).isEqualTo("[]");
    }

    static void main() {
        System.out.println(Stream.of(JvmThread.values())
                .filter(kind -> kind.threads().isEmpty())
                .toList());
    }
}
