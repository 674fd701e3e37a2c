package io.bitcuts.ports.packet;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.rules.guard.Field;
import java.lang.foreign.Arena;
import java.lang.foreign.ValueLayout;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrameFieldsTest {
    private static final String MACS = "020000000001 020000000002";
    private static final Map<String, String> FRAMES = Map.of(
            "plain", MACS + "0800 45b8 001c 0000 4000 3f11 0000 0a000001 0a000002 0001 0002 0008 0000",
            "tagged",
                    MACS
                            + "88a8 e064 8100 00c8 0800 4604 0020 0000 0000 0111 0000 0a000001 0a000002 94040000 0001 0002 0008 0000",
            "ipv6",
                    MACS + "86dd 6b80 0000 0020 00ff" + "00".repeat(32)
                            + "2b00 0000 0000 0000 2c00 0403 0000 0000 1100 0001 0000 0007 0001 0002 0008 0000");

    @ParameterizedTest
    @CsvSource(textBlock = """
            plain,  TOS,               0xb8
            plain,  TTL,               63
            plain,  LENGTH,            28
            plain,  VLAN,              4096
            plain,  FRAGMENT,          0x4000
            plain,  DESTINATION_MAC,   0x020000000001
            plain,  SOURCE_MAC,        0x020000000002
            tagged, VLAN,              100
            tagged, TOS,               4
            tagged, OPTION_BYTES,      4
            ipv6,   TOS,               0xb8
            ipv6,   TTL,               255
            ipv6,   LENGTH,            72
            ipv6,   NEXT_HEADER,       0
            ipv6,   ROUTING_TYPE,      4
            ipv6,   SEGMENTS_LEFT,     3
            ipv6,   FRAGMENT,          0x2000
            ipv6,   EXTENSION_HEADERS, 0x180000000001
            """)
    void readsEachField(String name, Field field, String expected) {
        try (Arena arena = Arena.ofConfined()) {
            byte[] bytes = HexFormat.of().parseHex(FRAMES.get(name).replace(" ", ""));
            assertThat(new PacketParser().parse(bytes)).isInstanceOf(Parsed.Keyed.class);
            long frame = arena.allocateFrom(ValueLayout.JAVA_BYTE, bytes).address();
            assertThat(FrameFields.get(frame, bytes.length, field)).isEqualTo(Long.decode(expected));
        }
    }
}
