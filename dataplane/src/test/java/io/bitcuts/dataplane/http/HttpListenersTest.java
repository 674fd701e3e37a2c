package io.bitcuts.dataplane.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.agrona.CloseHelper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class HttpListenersTest {
    @TempDir
    Path folder;

    private final HttpListeners listeners = new HttpListeners();
    private Path socket;

    @BeforeEach
    void listen() {
        socket = folder.resolve("socket");
        listeners.listen(socket, 100, HttpListenersTest::echo);
    }

    @AfterEach
    void close() {
        listeners.close();
        assertThat(socket).doesNotExist();
    }

    private static Response echo(Request request) {
        return Response.text(Response.OK, request.path() + request.query() + request.body().length);
    }

    private String exchange(String text) throws IOException {
        return exchange(UnixDomainSocketAddress.of(socket), text);
    }

    private static String exchange(SocketAddress address, String text) throws IOException {
        try (SocketChannel channel = SocketChannel.open(address)) {
            channel.write(ISO_8859_1.encode(text));
            return new String(Channels.newInputStream(channel).readAllBytes(), ISO_8859_1);
        }
    }

    @Test
    void onlyTheOwnerCanOpenTheSocket() throws IOException {
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(socket)))
                .isEqualTo("rw-------");
    }

    @Test
    void theClientCarriesAnyText() {
        Request request = new Request("PUT", "/a", Map.of("name", "x y&\u00e9\r\n"), null, new byte[100]);
        assertThat(new SocketClient(socket, Duration.ofMinutes(1)).send(request).bodyText())
                .isEqualTo("/a{name=x y&\u00e9\r\n}100");
    }

    @Test
    void worksOnEpollToo() throws IOException {
        try (HttpListeners epoll = new HttpListeners(false)) {
            socket = folder.resolve("epoll");
            epoll.listen(socket, 100, HttpListenersTest::echo);
            assertThat(epoll.transport()).isEqualTo("epoll");
            onlyTheOwnerCanOpenTheSocket();
            theClientCarriesAnyText();
        }
    }

    @Test
    void refusesALargeBodyAndWhatIsNotHttp() throws IOException {
        assertThat(exchange("PUT / HTTP/1.1\r\nconnection: close\r\ncontent-length: 101\r\n\r\n"))
                .startsWith("HTTP/1.1 413");
        assertThat(exchange("hello\r\n\r\n")).contains(" 400 ");
        assertThat(exchange("GET /%zz HTTP/1.1\r\n\r\n")).contains(" 400 ");
    }

    @Test
    void neitherIdleNorBusyConnectionsLockOutAProbeAndThreadsAreBounded() throws IOException {
        CompletableFuture<Response> slowAnswer = new CompletableFuture<>();
        Set<Thread> threads = ConcurrentHashMap.newKeySet();
        InetSocketAddress address = listeners.listen(ListenAddress.parse("0"), new Routes() {
            @Override
            public Response apply(Request request) {
                threads.add(Thread.currentThread());
                return isInstant(request.path()) ? echo(request) : slowAnswer.join();
            }

            @Override
            public boolean isInstant(String path) {
                return path.equals("/healthz");
            }
        });
        List<SocketChannel> clients = new ArrayList<>();
        try {
            for (String request : List.of("", "GET /slow HTTP/1.1\r\n\r\n")) {
                for (int count = 0; count < Clients.MOST_CONNECTIONS + 10; count++) {
                    clients.add(SocketChannel.open(address));
                    clients.getLast().write(ISO_8859_1.encode(request));
                }
                assertThat(exchange(address, "GET /healthz HTTP/1.0\r\n\r\n")).contains(" 200 ");
            }
            assertThat(clients.getFirst().read(ByteBuffer.allocate(1))).isEqualTo(-1);
            assertThat(threads).hasSizeLessThanOrEqualTo(3);
        } finally {
            slowAnswer.complete(Response.text(Response.OK, ""));
            CloseHelper.closeAll(clients);
        }
    }

    @Test
    void answersPipelinedRequestsInOrder() throws IOException {
        assertThat(exchange("GET /one HTTP/1.1\r\n\r\nGET /two HTTP/1.1\r\nconnection: close\r\n\r\n"))
                .containsSubsequence("/one", "/two");
    }

    @Test
    void replacesADeadSocketAndNothingElse() throws IOException {
        assertThatThrownBy(() -> SocketFile.makeWayFor(socket)).hasMessageContaining("another process");
        Path file = Files.writeString(folder.resolve("file"), "precious");
        assertThatThrownBy(() -> SocketFile.makeWayFor(file)).hasMessageContaining("not a socket");
        Path dead = folder.resolve("dead");
        ServerSocketChannel.open(StandardProtocolFamily.UNIX)
                .bind(UnixDomainSocketAddress.of(dead))
                .close();
        SocketFile.makeWayFor(dead);
        assertThat(dead).doesNotExist();
    }

    @Test
    void theClientGivesUpOnSilence() throws IOException {
        Path mute = folder.resolve("mute");
        try (ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
            server.bind(UnixDomainSocketAddress.of(mute));
            Request request = new Request("DELETE", "/", Map.of(), null, new byte[0]);
            assertThatThrownBy(() -> new SocketClient(mute, Duration.ofMillis(300)).send(request))
                    .hasMessageContaining("no answer in time");
        }
    }

    @Test
    void aPortAloneIsOnLoopback() {
        assertThat(ListenAddress.format(ListenAddress.parse("9464"))).isEqualTo("127.0.0.1:9464");
        assertThat(ListenAddress.parse("[::]:1").getAddress().isAnyLocalAddress())
                .isTrue();
        assertThatThrownBy(() -> ListenAddress.parse("70000")).hasMessageContaining("ADDRESS:PORT");
    }
}
