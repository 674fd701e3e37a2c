package io.bitcuts.rules.syntax;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;

/** Names of ICMP types, and of single codes within a type. */
public final class IcmpNames {
    private static final int TYPE_BITS = 0xFF00;
    private static final int TYPE_AND_CODE_BITS = 0xFFFF;

    private final Family family;
    private final Names types;
    private final Names codes;

    /** The tables are as for {@link Names}. A code's number is 100 times its type, plus the code. */
    public IcmpNames(Family family, String types, String codes) {
        this.family = family;
        this.types = new Names("ICMP type", 255, types);
        this.codes = new Names("ICMP code", 0, codes);
    }

    public boolean knows(String name) {
        return types.find(name) != null || codes.find(name) != null;
    }

    /** The headers with a named or numbered type, whatever their protocol. */
    public Box parse(String word) {
        Integer code = codes.find(word);
        return code != null
                ? box(code / 100, code % 100)
                : Boxes.detail(family, types.parse(word) << Byte.SIZE, TYPE_BITS);
    }

    public Box parse(String type, String code) {
        if (codes.find(type) != null) {
            throw new InputException(Tokens.quote(type) + " already names an ICMP code");
        }
        return box(types.parse(type), Numbers.parseInt(code, 255, "ICMP code"));
    }

    private Box box(int type, int code) {
        return Boxes.detail(family, type << Byte.SIZE | code, TYPE_AND_CODE_BITS);
    }
}
