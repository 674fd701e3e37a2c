package io.bitcuts.rules.model;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The hash by which rules are recognised again. */
public final class Sha256 {
    private Sha256() {}

    public static MessageDigest start() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("every JVM has SHA-256", impossible);
        }
    }
}
