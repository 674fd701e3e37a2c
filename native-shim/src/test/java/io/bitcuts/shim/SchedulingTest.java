package io.bitcuts.shim;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class SchedulingTest {
    /** Counted from the state, as proc_pid_stat(5) numbers them from 3. */
    private static final int NICE_FIELD = 19 - 3;

    private static final int POLICY_FIELD = 41 - 3;

    @Test
    void theKernelShowsWhatWasSetForAThreadFoundByName() throws Exception {
        FutureTask<String> stat = new FutureTask<>(() -> {
            NativeThread self = NativeThread.all().stream()
                    .filter(thread -> thread.name().equals("odd) name ("))
                    .findFirst()
                    .orElseThrow();
            assertThat(self.runnable()).isTrue();
            assertThat(new Scheduling(Scheduling.Policy.BATCH, 19, Duration.ofMillis(2)).applyTo(self.id()))
                    .isTrue();
            return Files.readString(Path.of("/proc/thread-self/stat"));
        });
        Thread.ofPlatform().name("odd) name (").start(stat);
        String[] fields = stat.get().substring(stat.get().lastIndexOf(')') + 2).split(" ", -1);
        assertThat(fields[NICE_FIELD]).isEqualTo("19");
        assertThat(fields[POLICY_FIELD]).isEqualTo("3");
    }
}
