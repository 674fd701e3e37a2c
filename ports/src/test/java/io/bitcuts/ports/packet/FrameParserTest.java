package io.bitcuts.ports.packet;

import static io.bitcuts.ports.packet.SampleFrames.fragment;
import static io.bitcuts.ports.packet.SampleFrames.tagged;
import static io.bitcuts.ports.packet.SampleFrames.withChar;
import static io.bitcuts.ports.packet.SampleFrames.withExtension;
import static io.bitcuts.ports.packet.SampleFrames.withOptions;
import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.ports.capture.CapturedPacket;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.Space;
import io.bitcuts.tables.policy.Policy;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

class FrameParserTest {
    private static final String MACS = "020000000002 020000000001";
    private static final String ADDRESSES_6 = "20010db8000000000000000000000001 20010db8000000010000000000000002";
    private static final String SYN_ACK = "04d2 0050 00000001 00000002 5012 ffff 0000 0000";

    private static final byte[] TCP = hex(MACS + "0800 4500 0028 0001 4000 4006 0000 c0000201 c6336402" + SYN_ACK);
    private static final byte[] EMPTY_UDP =
            hex(MACS + "0800 4500 001c 0001 0000 4011 0000 c0000201 c6336402 0035 fffe 0008 0000");
    private static final byte[] TCP_6 = hex(MACS + "86dd 60000000 0014 06 40" + ADDRESSES_6 + SYN_ACK);

    private static final long TCP_WORD = Transport.of(1234, 80, Transport.TCP, 0x12);
    private static final Parsed TCP_KEY = ipv4(Space.IPV4, TCP_WORD);
    private static final Parsed TCP_6_KEY = ipv6(Space.IPV6, TCP_WORD);

    private final PacketParser parser = new PacketParser();

    @Test
    void readsPortsFlagsAndIcmpTypes() {
        assertThat(parser.parse(TCP)).isEqualTo(TCP_KEY);
        assertThat(parser.parse(TCP_6)).isEqualTo(TCP_6_KEY);
        assertThat(parser.parse(EMPTY_UDP)).isEqualTo(ipv4(Space.IPV4, Transport.of(53, 65534, Transport.UDP, 0)));
        assertThat(parser.parse(withProtocol(1))).isEqualTo(ipv4(Space.IPV4, Transport.of(0, 0, 1, 0x04d2)));
        for (int protocol : new int[] {Transport.SCTP, Transport.DCCP, Transport.UDP_LITE}) {
            assertThat(parser.parse(withProtocol(protocol)))
                    .isEqualTo(ipv4(Space.IPV4, Transport.of(1234, 80, protocol, 0)));
        }
    }

    @Test
    void aProtocolWithoutPortsHasPortsZeroAndTunnelsStayClosed() {
        for (int protocol : new int[] {0, 4, 41, 47, 50, 51, 255}) {
            assertThat(parser.parse(withProtocol(protocol)))
                    .isEqualTo(ipv4(Space.IPV4, Transport.of(0, 0, protocol, 0)));
        }
    }

    @Test
    void stepsOverTagsOptionsAndPadding() {
        assertThat(parser.parse(tagged(TCP, 0x8100))).isEqualTo(TCP_KEY);
        assertThat(parser.parse(tagged(tagged(TCP, 0x8100), 0x88A8))).isEqualTo(TCP_KEY);
        assertThat(parser.parse(tagged(tagged(TCP_6, 0x8100), 0x9100))).isEqualTo(TCP_6_KEY);
        assertThat(parser.parse(Arrays.copyOf(TCP, 9000))).isEqualTo(TCP_KEY);
        for (int words = 1; words <= 10; words++) {
            assertThat(parser.parse(withOptions(TCP, words))).isEqualTo(TCP_KEY);
        }
    }

    @Test
    void stepsOverExtensionHeadersOfAnyLength() {
        String hopByHop = "33 01" + "00".repeat(14);
        String authentication = "2b 04" + "00".repeat(22);
        String routing = "3c 02" + "00".repeat(22);
        String options = "06 00" + "00".repeat(6);
        byte[] frame = hex(MACS + "86dd 60000000 005c 00 40" + ADDRESSES_6 + hopByHop + authentication + routing
                + options + SYN_ACK);
        assertThat(parser.parse(frame)).isEqualTo(TCP_6_KEY);
        assertThat(reason(withChar(withExtension(TCP_6, 60), 54, 0x06FF))).isEqualTo(Reason.MALFORMED);
        assertThat(parser.parse(hex(MACS + "86dd 60000000 0000 3b 40" + ADDRESSES_6)))
                .isEqualTo(ipv6(Space.IPV6, Transport.of(0, 0, 59, 0)));
    }

    @Test
    void refusesImpossibleVersionsAndLengths() {
        assertThat(reason(withChar(TCP, 14, 0x4400))).isEqualTo(Reason.MALFORMED);
        assertThat(reason(withChar(TCP, 14, 0x6500))).isEqualTo(Reason.MALFORMED);
        assertThat(reason(withChar(TCP_6, 14, 0x4000))).isEqualTo(Reason.MALFORMED);
        assertThat(reason(withChar(TCP, 16, 0))).isEqualTo(Reason.MALFORMED);
        assertThat(reason(withChar(TCP, 16, 41))).isEqualTo(Reason.TRUNCATED);
        assertThat(reason(withChar(TCP, 46, 0x4012))).isEqualTo(Reason.MALFORMED);
        assertThat(reason(withChar(TCP, 46, 0x6012))).isEqualTo(Reason.MALFORMED);
        assertThat(reason(withChar(EMPTY_UDP, 38, 7))).isEqualTo(Reason.MALFORMED);
        assertThat(reason(withChar(EMPTY_UDP, 38, 9))).isEqualTo(Reason.MALFORMED);
    }

    @Test
    void paddingIsNeverTakenForAHeader() {
        assertThat(reason(withChar(TCP, 16, 39))).isEqualTo(Reason.MALFORMED);
        assertThat(reason(withChar(TCP_6, 18, 19))).isEqualTo(Reason.MALFORMED);
    }

    @Test
    void aFrameCutAtAnyByteIsTruncated() {
        byte[] arp = hex(MACS + "0806 0001 0800 06 04 0001 020000000001 c0000201 000000000000 c0000202");
        assertThat(reason(arp)).isEqualTo(Reason.ARP);
        for (byte[] frame :
                new byte[][] {TCP, EMPTY_UDP, arp, tagged(withOptions(TCP, 3), 0x8100), withExtension(TCP_6, 0)}) {
            for (int length = 0; length < frame.length; length++) {
                assertThat(reason(Arrays.copyOf(frame, length))).isEqualTo(Reason.TRUNCATED);
            }
        }
    }

    @Test
    void otherEtherTypesAreNotIp() {
        for (int type : new int[] {0x0026, 0x8847, 0x8864, 0x88B5}) {
            assertThat(reason(withChar(TCP, 12, type))).isEqualTo(Reason.NOT_IP);
        }
    }

    @Test
    void aFirstFragmentNeedsItsWholeTransportHeader() {
        assertThat(parser.parse(fragment(TCP, 0, true))).isEqualTo(TCP_KEY);
        assertThat(parser.parse(fragment(TCP_6, 0, true))).isEqualTo(TCP_6_KEY);
        assertThat(parser.parse(fragment(withChar(EMPTY_UDP, 38, 3000), 0, true)))
                .isEqualTo(parser.parse(EMPTY_UDP));
        assertThat(reason(fragment(withChar(TCP, 16, 28), 0, true))).isEqualTo(Reason.TINY_FRAGMENT);
        assertThat(reason(fragment(withChar(TCP, 46, 0x8002), 0, true))).isEqualTo(Reason.TINY_FRAGMENT);
        assertThat(reason(fragment(withChar(TCP_6, 18, 8), 0, true))).isEqualTo(Reason.TINY_FRAGMENT);
        assertThat(reason(withChar(fragment(withExtension(TCP_6, 60), 0, true), 18, 8)))
                .isEqualTo(Reason.TINY_FRAGMENT);
    }

    @Test
    void aLaterFragmentHasOnlyItsProtocol() {
        long tcp = Transport.of(0, 0, Transport.TCP, 0);
        assertThat(parser.parse(fragment(TCP, 2, false))).isEqualTo(ipv4(Space.IPV4_LATER_FRAGMENT, tcp));
        assertThat(parser.parse(fragment(TCP_6, 4096, true))).isEqualTo(ipv6(Space.IPV6_LATER_FRAGMENT, tcp));
        assertThat(parser.parse(fragment(EMPTY_UDP, 1, false)))
                .isEqualTo(ipv4(Space.IPV4_LATER_FRAGMENT, Transport.of(0, 0, Transport.UDP, 0)));
        assertThat(reason(fragment(TCP, 1, false))).isEqualTo(Reason.OVERLAPPING_FRAGMENT);
        assertThat(reason(fragment(TCP_6, 1, true))).isEqualTo(Reason.OVERLAPPING_FRAGMENT);
    }

    @Test
    void aCaptureMayHoldAnOffloadedLengthOfZero() {
        assertThat(parser.parse(new CapturedPacket(0, withChar(TCP, 16, 0), TCP.length)))
                .isEqualTo(TCP_KEY);
        assertThat(parser.parse(new CapturedPacket(0, withChar(TCP_6, 18, 0), TCP_6.length)))
                .isEqualTo(TCP_6_KEY);
    }

    @Test
    void aSnapshotIsJudgedByWhatItKept() {
        Policy ignoresFlags = (space, keys, verdicts) -> verdicts[0] = 1;
        Policy testsAck = (space, keys, verdicts) ->
                verdicts[0] = Transport.detail(keys.key(0).transport()) >> 4 & 1;
        Parsed snapped = new Parsed.Keyless(Reason.SNAPPED);
        assertThat(parser.parse(snapshot(48)).under(testsAck)).isEqualTo(TCP_KEY);
        assertThat(parser.parse(snapshot(38)).under(ignoresFlags)).isInstanceOf(Parsed.Keyed.class);
        assertThat(parser.parse(snapshot(47)).under(testsAck)).isEqualTo(snapped);
        for (int length = 0; length < 38; length++) {
            assertThat(parser.parse(snapshot(length))).isEqualTo(snapped);
        }
    }

    @Test
    void zerosReplaceAMissingPayloadButNeverAField() {
        assertThat(parser.parse(parser.wholeFrame(snapshot(48)))).isEqualTo(TCP_KEY);
        for (int length = 0; length < 48; length++) {
            assertThat(parser.wholeFrame(snapshot(length))).hasSize(length);
        }
    }

    private static CapturedPacket snapshot(int length) {
        return new CapturedPacket(0, Arrays.copyOf(TCP, length), TCP.length);
    }

    private static byte[] withProtocol(int protocol) {
        return withChar(TCP, 22, 0x4000 | protocol);
    }

    private Reason reason(byte[] frame) {
        return parser.parse(frame) instanceof Parsed.Keyless keyless ? keyless.reason() : null;
    }

    private static Parsed ipv4(Space space, long transport) {
        return new Parsed.Keyed(space, Key.ipv4(0xC0000201, 0xC6336402, transport), false);
    }

    private static Parsed ipv6(Space space, long transport) {
        return new Parsed.Keyed(space, Key.ipv6(0x20010DB8_00000000L, 1, 0x20010DB8_00000001L, 2, transport), false);
    }

    private static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replace(" ", ""));
    }
}
