package io.bitcuts.ports.xdp;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.shim.ShimReply;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class XdpMemoryTest {
    @ParameterizedTest
    @CsvSource({
        "i40e, 1500, 2048",
        "veth, 1766, 2048",
        "veth, 1767, 4096",
        "ixgbe, 998, 2048",
        "ixgbe, 999, 4096",
        "ixgbe, 1500, 4096",
        "igb, 1500, 4096",
        "igc, 1500, 4096"
    })
    void aBufferHoldsAWholeFrameAsTheDriverMeasuresIt(String driver, int mtu, int bufferBytes) {
        assertThat(plan(Long.MAX_VALUE, nic(driver, mtu)).bufferBytes()).isEqualTo(bufferBytes);
    }

    @Test
    void portsThatShareBuffersGetTheLargerSize() {
        assertThat(plan(Long.MAX_VALUE, nic("i40e", 1500), nic("ixgbe", 1500)).bufferBytes())
                .isEqualTo(4096);
    }

    @Test
    void largerBuffersShortenTheRingsUnderALimit() {
        long limitBytes = 64 << 20;
        XdpMemory large = plan(limitBytes, nic("ixgbe", 1500));

        assertThat(large.bytes()).isLessThanOrEqualTo(limitBytes / 2);
        assertThat(large.slots()).isLessThan(plan(limitBytes, nic("i40e", 1500)).slots());
    }

    private static XdpMemory plan(long lockableBytes, Nic... nics) {
        return XdpMemory.plan(List.of(nics), 1, 0, lockableBytes);
    }

    private static Nic nic(String driver, int mtu) {
        return new Nic(
                "eth0", new ShimReply(Map.of("driver", driver, "mtu", "" + mtu, "rxQueues", "1", "txQueues", "1")));
    }
}
