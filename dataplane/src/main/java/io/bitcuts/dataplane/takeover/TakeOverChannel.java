package io.bitcuts.dataplane.takeover;

import io.bitcuts.dataplane.http.NettyLog;
import io.bitcuts.dataplane.http.SocketFile;
import io.bitcuts.ports.host.PlantedFiles;
import io.bitcuts.ports.port.XdpLink;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.unix.DomainSocketAddress;
import io.netty.channel.unix.FileDescriptor;
import io.netty.channel.unix.Socket;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.agrona.CloseHelper;

/**
 * The Unix socket between two dataplanes during a take-over. It outlives the control socket, carries descriptors, and
 * shows each side at once when the other has died. A message is one byte.
 *
 * <pre>
 * new                                    running
 * GET /v1/take-over                 -&gt;   its rules, as a saved state
 *   builds and warms up, then listens
 * POST /v1/take-over                -&gt;   holds changes back, connects, sends its XDP links
 * LISTENERS                         -&gt;   closes its listeners and its state directory     DONE
 * PORTS                             -&gt;   drains and closes its ports                      DONE
 * FORWARDING                        -&gt;                                                    DONE, and exits
 * </pre>
 *
 * If the new one ends or falls silent before the last step, the running one says ABORT and opens all that again.
 */
final class TakeOverChannel implements AutoCloseable {
    static final String ROUTE = "/v1/take-over";
    static final int VERSION = 1;

    static final int LISTENERS = 'L';
    static final int PORTS = 'P';
    static final int FORWARDING = 'F';
    static final int DONE = 'D';
    static final int ABORT = 'A';

    /** In place of a message. */
    static final int ENDED = -1;

    static final int SILENCE = 0;

    private static final long POLL_NS = 200_000;
    private static final int ADDRESS_BYTES = 128;
    private static final int SOL_SOCKET = 1;
    private static final int SO_PEERCRED = 17;

    static {
        NettyLog.quieten();
    }

    private final Socket socket;
    private final ByteBuffer message = ByteBuffer.allocateDirect(1);

    /**
     * The answer to the POST.
     *
     * @param links their descriptors are numbers of the sender
     */
    record Offer(int version, long revision, List<XdpLink> links) {}

    private TakeOverChannel(Socket socket) {
        this.socket = socket;
    }

    private static Socket newSocket() {
        Epoll.ensureAvailability();
        return Socket.newSocketDomain();
    }

    static Path pathBeside(Path control) {
        return Path.of(control + ".new");
    }

    static TakeOverChannel connect(Path path) throws IOException {
        Socket socket = newSocket();
        try {
            Optional<String> flaw = PlantedFiles.suspicion(path);
            if (flaw.isPresent()) {
                throw new IOException(path + " " + flaw.get());
            }
            socket.connect(new DomainSocketAddress(path.toString()));
            return new TakeOverChannel(socket);
        } catch (IOException failure) {
            socket.close();
            throw failure;
        }
    }

    /** Listens while {@code invitation} runs, which must make the other side connect. */
    static TakeOverChannel accept(Path path, Runnable invitation) throws IOException {
        SocketFile.makeWayFor(path);
        Socket listener = newSocket();
        try {
            listener.bind(new DomainSocketAddress(path.toString()));
            Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-------"));
            listener.listen(1);
            invitation.run();
            int accepted = listener.accept(new byte[ADDRESS_BYTES]);
            if (accepted < 0) {
                throw new IOException("it did not connect to " + path);
            }
            return new TakeOverChannel(new Socket(accepted));
        } finally {
            listener.close();
            Files.deleteIfExists(path);
        }
    }

    /** The other side's process, or 0 if it is in another PID namespace. */
    int peerProcess() throws IOException {
        ByteBuffer credentials = ByteBuffer.allocateDirect(3 * Integer.BYTES).order(ByteOrder.nativeOrder());
        socket.getRawOpt(SOL_SOCKET, SO_PEERCRED, credentials);
        return credentials.getInt(0);
    }

    void send(XdpLink link) throws IOException {
        socket.sendFd(link.descriptor());
    }

    /** The link that the other side has sent already, with a descriptor of this process. */
    XdpLink receive(XdpLink offered) throws IOException {
        int descriptor = socket.recvFd();
        if (descriptor <= 0) {
            throw new IOException("it did not send its link to " + offered.interfaceName());
        }
        return new XdpLink(offered.interfaceName(), offered.generic(), descriptor);
    }

    void send(int code) {
        try {
            socket.send(message.put(0, (byte) code), 0, 1);
        } catch (IOException ended) {
            // The next receive says so.
        }
    }

    int receive(Duration patience, BooleanSupplier cancelled) {
        long startNs = System.nanoTime();
        try {
            do {
                int count = socket.recv(message, 0, 1);
                if (count != 0) {
                    return count < 0 ? ENDED : message.get(0);
                }
                LockSupport.parkNanos(POLL_NS);
            } while (System.nanoTime() - startNs < patience.toNanos() && !cancelled.getAsBoolean());
            return SILENCE;
        } catch (IOException reset) {
            return ENDED;
        }
    }

    static void close(List<XdpLink> links) {
        links.forEach(link -> CloseHelper.quietClose(new FileDescriptor(link.descriptor())::close));
    }

    @Override
    public void close() {
        CloseHelper.quietClose(socket::close);
    }
}
