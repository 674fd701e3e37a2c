package io.bitcuts.dataplane.watch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileWatchTest {
    @TempDir
    Path folder;

    private final List<String> loaded = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private Path file;
    private FileWatch watch;
    private long nowNs;

    private void watch(boolean followsChanges) throws IOException {
        file = folder.resolve("rules");
        if (Files.notExists(file)) {
            Files.writeString(file, "first");
        }
        watch = new FileWatch(List.of(file), followsChanges, warnings::add);
    }

    @AfterEach
    void close() {
        watch.close();
    }

    private void pollForSeconds(int seconds) {
        for (int step = 0; step < 2 * seconds; step++) {
            nowNs += FileWatch.SETTLE_NS / 2;
            watch.poll(nowNs, (requested, stillWhole) -> {
                String text = read();
                if (stillWhole.getAsBoolean()) {
                    loaded.add(text);
                }
            });
        }
    }

    private String read() {
        try {
            return Files.readString(file);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Test
    void aSecondFileThatIsStillOpenHoldsBackBoth() throws IOException {
        file = Files.writeString(folder.resolve("rules"), "first");
        Path second = Files.writeString(folder.resolve("reverse"), "");
        watch = new FileWatch(List.of(file, second), true, warnings::add);
        try (OutputStream writer = Files.newOutputStream(second)) {
            writer.write("half".getBytes(UTF_8));
            Files.writeString(file, "changed");
            pollForSeconds(5);
            assertThat(loaded).isEmpty();
        }
        pollForSeconds(5);
        assertThat(loaded).containsExactly("changed");
    }

    @Test
    void aFileThatIsStillOpenStaysOutHoweverLongItsWriterPauses() throws IOException {
        watch(true);
        try (OutputStream writer = Files.newOutputStream(file)) {
            writer.write("half".getBytes(UTF_8));
            watch.request();
            pollForSeconds(60);
            assertThat(loaded).isEmpty();
            assertThat(warnings).singleElement().asString().contains("still open");
            writer.write(" and half".getBytes(UTF_8));
        }
        pollForSeconds(5);
        assertThat(loaded).containsExactly("half and half");
    }

    @Test
    void settingTheTimeAloneHoldsNothingBack() throws IOException, InterruptedException {
        watch(false);
        for (String text : List.of("first", "the second")) {
            if (!text.equals(read())) {
                Files.writeString(file, text);
            }
            // Java's own call opens the file and sets both times, which inotify reports in another way.
            assertThat(new ProcessBuilder("touch", "-c", "-m", file.toString())
                            .start()
                            .waitFor())
                    .isZero();
            watch.request();
            pollForSeconds(1);
        }
        assertThat(loaded).containsExactly("first", "the second");
        assertThat(warnings).isEmpty();
    }

    @Test
    void aWriterIsNoticedIfItCameBeforeTheWatchOrTogetherWithAReader() throws IOException {
        try (OutputStream early = Files.newOutputStream(folder.resolve("rules"))) {
            watch(true);
            early.write("half".getBytes(UTF_8));
            pollForSeconds(3);
            assertThat(loaded).isEmpty();
        }
        pollForSeconds(1);
        InputStream reader = Files.newInputStream(file);
        try (OutputStream writer = Files.newOutputStream(file, StandardOpenOption.APPEND)) {
            reader.close();
            writer.write(" and".getBytes(UTF_8));
            pollForSeconds(3);
            assertThat(loaded).containsExactly("half");
        }
    }

    @Test
    void followsARenameAndSurvivesAnAbsence() throws IOException {
        watch(true);
        Files.move(Files.writeString(folder.resolve("new"), "second"), file, ATOMIC_MOVE);
        pollForSeconds(3);
        Files.delete(file);
        pollForSeconds(3);
        Files.writeString(file, "third");
        pollForSeconds(3);
        assertThat(loaded).containsExactly("second", "third");
        assertThat(warnings).singleElement().asString().contains("is gone");
    }

    @Test
    void followsTheSwappedLinkOfAConfigMap() throws IOException {
        Files.writeString(Files.createDirectory(folder.resolve("..1")).resolve("rules"), "first");
        Files.createSymbolicLink(folder.resolve("..data"), Path.of("..1"));
        Files.createSymbolicLink(folder.resolve("rules"), Path.of("..data/rules"));
        watch(true);
        Files.writeString(Files.createDirectory(folder.resolve("..2")).resolve("rules"), "other");
        Path link = Files.createSymbolicLink(folder.resolve("..data_tmp"), Path.of("..2"));
        Files.move(link, folder.resolve("..data"), ATOMIC_MOVE);
        pollForSeconds(3);
        assertThat(loaded).containsExactly("other");
    }

    @Test
    void readsOnlyOnRequestWhenNotFollowing() throws IOException {
        watch(false);
        Files.writeString(file, "second");
        pollForSeconds(3);
        assertThat(loaded).isEmpty();
        watch.request();
        pollForSeconds(3);
        assertThat(loaded).containsExactly("second");
    }

    @Test
    void aFileThatChangesWhileItIsReadIsReadAgain() throws IOException {
        watch(false);
        watch.request();
        watch.poll(0, (requested, stillWhole) -> {
            assertThat(file.toFile().delete()).isTrue();
            assertThat(stillWhole.getAsBoolean()).isFalse();
        });
        Files.writeString(file, "second");
        pollForSeconds(1);
        assertThat(loaded).containsExactly("second");
    }
}
