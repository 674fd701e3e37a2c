package io.bitcuts.cli.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.rules.text.Limits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Input past a limit is refused by a process with a small heap. */
class LimitsTest {
    @TempDir
    Path folder;

    @Test
    void tooManyRules() throws IOException {
        assertRefused(
                repeated("192.0.2.1\n".repeat(100_000), Limits.MAX_RULES / 100_000 + 1), "limit of 4000000 rules");
    }

    @Test
    void tooManyBytes() throws IOException {
        assertRefused(repeated(("#".repeat(9999) + "\n").repeat(100), 600), "limit of 512000000 bytes");
    }

    @Test
    void aLineWithoutEnd() throws IOException {
        assertRefused(repeated("x".repeat(1_000_000), 1000), "limit of 65536 characters");
    }

    @Test
    void chainsThatMultiply() throws IOException {
        StringBuilder text = new StringBuilder("-P INPUT DROP\n-N c0\n-A INPUT -j c0\n");
        for (int depth = 0; depth < 40; depth++) {
            text.append("-N c%2$d\n-A c%1$d -j c%2$d\n-A c%1$d -j c%2$d\n".formatted(depth, depth + 1));
        }
        assertRefused(repeated(text + "-A c40 -s 192.0.2.1 -j ACCEPT\n", 1), "limit of");
    }

    /** Gzip members may follow each other, so one packed block makes a file of any size. */
    private Path repeated(String block, int times) throws IOException {
        ByteArrayOutputStream member = new ByteArrayOutputStream();
        try (OutputStream packer = new GZIPOutputStream(member)) {
            packer.write(block.getBytes(UTF_8));
        }
        Path file = folder.resolve("rules.gz");
        try (OutputStream out = Files.newOutputStream(file)) {
            for (int count = 0; count < times; count++) {
                member.writeTo(out);
            }
        }
        return file;
    }

    private static void assertRefused(Path rules, String cause) {
        ProcessBuilder check = Cli.builder("check", rules);
        check.environment().put("BITCUTS_JAVA_OPTS", "-Xmx48m");
        assertThat(Child.run(check).expect(2).err()).hasLineCount(1).contains(cause);
    }
}
