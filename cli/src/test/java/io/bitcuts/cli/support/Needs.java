package io.bitcuts.cli.support;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** What a test needs of its host. A lack skips the test, except in CI, where it fails it. */
public final class Needs {
    private Needs() {}

    public static void that(boolean present, String what) {
        if (!present && System.getenv("CI") != null) {
            throw new AssertionError("CI must have " + what);
        }
        assumeTrue(present, "needs " + what);
    }

    public static void root() {
        that(Child.run("id", "-u").out().strip().equals("0"), "root");
    }

    public static void programs(String... names) {
        for (String name : names) {
            that(Child.run("sh", "-c", "command -v \"$0\"", name).status() == 0, name);
        }
    }

    /** A file of the outside test data. */
    public static Path testData(String relative) {
        Path file = Path.of(System.getenv().getOrDefault("BITCUTS_TEST_DATA", ""), relative);
        that(Files.exists(file), relative + " in BITCUTS_TEST_DATA");
        return file;
    }

    /** A file of this checkout. */
    public static Path projectFile(String relative) {
        return Path.of(System.getProperty("bitcuts.root"), relative);
    }
}
