package io.bitcuts.dataplane.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.bitcuts.rules.InputException;
import io.bitcuts.shim.HostException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** The file of a Unix socket, which outlives a process that is killed. */
public final class SocketFile {
    /** What the JDK can put in sockaddr_un. */
    private static final int MAX_PATH_BYTES = 106;

    private static final int FILE_TYPE_BITS = 0xF000;
    private static final int SOCKET = 0xC000;

    private SocketFile() {}

    /** Removes a socket on which nobody listens, and refuses a path that holds anything else. */
    public static void makeWayFor(Path socket) {
        if (socket.toString().getBytes(UTF_8).length > MAX_PATH_BYTES) {
            throw new InputException(socket + ": the path of a socket has at most " + MAX_PATH_BYTES + " bytes");
        }
        Path folder = socket.toAbsolutePath().getParent();
        if (folder == null || !Files.isDirectory(folder)) {
            throw new InputException(socket + ": the folder for the control socket does not exist");
        }
        if (!Files.exists(socket, NOFOLLOW_LINKS)) {
            return;
        }
        try {
            if (((int) Files.getAttribute(socket, "unix:mode", NOFOLLOW_LINKS) & FILE_TYPE_BITS) != SOCKET) {
                throw new InputException(socket + ": exists and is not a socket; choose another path");
            }
            if (hasListener(socket)) {
                throw new InputException(socket + ": another process is listening on it");
            }
            Files.delete(socket);
        } catch (IOException failure) {
            throw new HostException(socket + ": cannot replace the old socket: " + failure.getMessage(), failure);
        }
    }

    public static boolean hasListener(Path socket) throws IOException {
        if (Files.notExists(socket)) {
            return false;
        }
        try {
            SocketChannel.open(UnixDomainSocketAddress.of(socket)).close();
            return true;
        } catch (ConnectException refused) {
            return false;
        }
    }
}
