package io.bitcuts.trafficgen.traffic;

import io.bitcuts.rules.InputException;
import java.util.HexFormat;

/** An Ethernet address in the low 48 bits. */
public record MacAddress(long bits) {
    private static final String HEX = "[0-9A-Fa-f]";
    private static final String SPELLINGS = HEX + "{2}(?:[:-]" + HEX + "{2}){5}|" + HEX + "{4}(?:\\." + HEX + "{4}){2}";

    /** Takes pairs of digits between colons or hyphens, and Cisco's three groups between dots. */
    public static MacAddress parse(String text) {
        if (!text.matches(SPELLINGS)) {
            throw new InputException("'" + text + "' is not a MAC address, such as 02:00:00:00:00:01");
        }
        return new MacAddress(HexFormat.fromHexDigitsToLong(text.replaceAll("[:.-]", "")));
    }
}
