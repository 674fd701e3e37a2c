package io.bitcuts.tables.memory;

import org.junit.jupiter.api.Test;
import static org.assertj.core.api.Assertions.assertThat;
/** Each of these fails quietly, and only costs speed, under a JDK that has renamed something. */
class JdkInternalsTest {
    @Test
    void theLaunchersFlagsOpenRawMemoryAndTheVectorModule() {
        assertThat(RawMemory.DIRECT).isTrue();
        assertThat(VectorModule.PRESENT).isTrue();
    }

    @Test
    void everyKindOfSegmentExists() {
        assertThat(RawMemory.SEGMENT_KINDS).isNotEmpty().allMatch(RawMemory::load);
    }
}
