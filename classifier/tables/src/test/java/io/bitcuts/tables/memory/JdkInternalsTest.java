package io.bitcuts.tables.memory;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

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
