package io.bitcuts.cli.common;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Standard output that fails aloud, where {@code System.out} would lose results in silence. */
public final class StandardOutput extends OutputStream {
    private static final int FILE_TYPE_BITS = 0xF000;
    private static final int PIPE = 0x1000;
    private static final int SOCKET = 0xC000;

    private final OutputStream target = new FileOutputStream(FileDescriptor.out);
    private boolean failed;

    @Override
    public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        if (failed) {
            return;
        }
        try {
            target.write(bytes, offset, length);
        } catch (IOException failure) {
            failed = true;
            throw isPipe()
                    ? new ReaderGone()
                    : new UncheckedIOException(new IOException("standard output: " + failure.getMessage(), failure));
        }
    }

    public static boolean isTerminal() {
        try {
            return Path.of("/dev/stdout").toRealPath().toString().matches("/dev/(pts/|tty|console).*");
        } catch (IOException aPipeOrSocket) {
            return false;
        }
    }

    /** The error's text is translated, so the kind of file has to tell a closed pipe from a full disk. */
    private static boolean isPipe() {
        try {
            int type = (int) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") & FILE_TYPE_BITS;
            return type == PIPE || type == SOCKET;
        } catch (IOException unknown) {
            return false;
        }
    }

    /** The reader of a pipe has seen enough, as {@code head} does. */
    public static final class ReaderGone extends RuntimeException {}
}
