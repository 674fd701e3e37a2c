package io.bitcuts.trafficgen.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.Reader;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class OfferLogTest {
    @Test
    void aFrameHasTheTimeOfTheOfferThatThePortTookItInUntilThatIsForgotten() {
        OfferLog log = new OfferLog();
        OfferLog.Reader reader = log.new Reader();
        SplittableRandom random = new SplittableRandom(1);
        long[] takenNs = new long[1_000_000];
        int sent = 0;
        int wrong = 0;
        for (long nowNs = 0; nowNs < 200_000; nowNs++) {
            log.offer(sent, nowNs);
            int taken = random.nextInt(sent == 0 ? 1 : 0, 5);
            Arrays.fill(takenNs, sent, sent + taken, nowNs);
            sent += taken;
            reader.catchUp();
            for (int reach : new int[] {1000, 10, 10, 1}) {
                int frame = Math.max(0, sent - 1 - random.nextInt(reach));
                wrong += reader.takenNs(frame) == takenNs[frame] ? 0 : 1;
            }
        }
        assertThat(wrong).isZero();
        assertThat(reader.takenNs(0)).isEqualTo(OfferLog.FORGOTTEN);
    }
}
