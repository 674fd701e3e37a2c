package io.bitcuts.tables.guard;

import java.security.SecureRandom;

/** A hash whose collisions a sender cannot choose without knowing its keys. */
record KeyedHash(long first, long second) {
    static KeyedHash secret() {
        SecureRandom random = new SecureRandom();
        return new KeyedHash(random.nextLong(), random.nextLong());
    }

    long mix(long hash, long word) {
        long left = hash ^ first;
        long right = word ^ second;
        return left * right ^ Math.unsignedMultiplyHigh(left, right);
    }
}
