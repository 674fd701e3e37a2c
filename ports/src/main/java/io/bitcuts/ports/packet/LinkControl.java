package io.bitcuts.ports.packet;

/**
 * Recognises the protocols by which neighbouring switches and routers run a link. It goes by the protocol and not by
 * the destination address, so that permitting these lets no MPLS or SNAP-wrapped IP past the rules.
 */
final class LinkControl {
    private static final int TYPE_SLOW_PROTOCOLS = 0x8809;
    private static final int TYPE_JUMBO_LLC = 0x8870;
    private static final int TYPE_EAPOL = 0x888E;
    static final int TYPE_LLDP = 0x88CC;
    private static final int TYPE_MVRP = 0x88F5;
    private static final int TYPE_CFM = 0x8902;
    /** A smaller value in place of the type is a length, and an LLC header follows. */
    private static final int FIRST_TYPE = 0x0600;

    // Both service access points, the control byte, and what follows.
    private static final int LLC_STP = 0x42_42_03;
    private static final int LLC_ES_IS = 0xFE_FE_03_82;
    private static final int LLC_IS_IS = 0xFE_FE_03_83;
    private static final long SNAP_CISCO = 0xAA_AA_03_00_00_0CL;

    private static final int CISCO_PAGP = 0x0104;
    private static final int CISCO_PVST = 0x010B;
    private static final int CISCO_UDLD = 0x0111;
    private static final int CISCO_CDP = 0x2000;
    private static final int CISCO_VTP = 0x2003;
    private static final int CISCO_DTP = 0x2004;

    private LinkControl() {}

    static boolean matches(int type, long payload, int readableBytes) {
        if (type < FIRST_TYPE || type == TYPE_JUMBO_LLC) {
            return readableBytes >= Integer.BYTES && matchesLlc(payload, readableBytes);
        }
        return switch (type) {
            case TYPE_SLOW_PROTOCOLS, TYPE_EAPOL, TYPE_LLDP, TYPE_MVRP, TYPE_CFM -> true;
            default -> false;
        };
    }

    private static boolean matchesLlc(long llc, int readableBytes) {
        int header = (int) Wire.u32(llc);
        if (header >>> Byte.SIZE == LLC_STP || header == LLC_IS_IS || header == LLC_ES_IS) {
            return true;
        }
        if (readableBytes < Long.BYTES) {
            return false;
        }
        long snap = Wire.u64(llc);
        return snap >>> Short.SIZE == SNAP_CISCO
                && switch ((int) snap & 0xFFFF) {
                    case CISCO_PAGP, CISCO_PVST, CISCO_UDLD, CISCO_CDP, CISCO_VTP, CISCO_DTP -> true;
                    default -> false;
                };
    }
}
