package io.bitcuts.rules.format.acl;

/** The family of routers that wrote a list, as far as the file shows it and the meaning depends on it. */
enum Dialect {
    IOS,
    /** Subnet masks in place of wildcards, port names of its own, and both IP versions in one list. */
    ASA,
    /** NX-OS, IOS XR and Arista EOS, where a remark takes a sequence number. */
    MODULAR,
    UNKNOWN
}
