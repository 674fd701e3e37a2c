package io.bitcuts.dataplane.jvm;

import io.bitcuts.rules.model.Sha256;
import io.bitcuts.shim.Affinity;

/** Has a second CPU load the slow parts of the JDK that every start needs, while the first reads the flags. */
public final class Preloader {
    private Preloader() {}

    public static void start() {
        Thread.ofPlatform().name("bitcuts-preload").daemon().start(() -> {
            Affinity.allowedCpus();
            Sha256.start();
            HeapTarget.jvm();
        });
    }
}
