package io.bitcuts.cli.wires;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Netns;
import io.bitcuts.cli.support.Result;
import io.bitcuts.shim.ShimLibrary;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.unix.DomainSocketAddress;
import io.netty.channel.unix.Socket;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.CloseHelper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One wire, client c0 - left | right - s0 server, passes from one dataplane to the next. */
class TakeOverTest {
    private static final String LIVE_RULE = "deny udp any any eq 19";

    @TempDir
    Path folder;

    private Netns client;
    private Netns wire;
    private Netns server;
    private Socket systemd;

    @BeforeEach
    void makeTheWire() throws IOException {
        Fixtures.need(ShimLibrary.XDP);
        client = new Netns();
        wire = new Netns();
        server = new Netns();
        client.veth("c0", wire, "left");
        server.veth("s0", wire, "right");
        Fixtures.address(client, "c0", server, "s0");
        Epoll.ensureAvailability();
        systemd = Socket.newSocketDomainDgram();
        systemd.bind(new DomainSocketAddress(folder.resolve("notify").toString()));
    }

    @AfterEach
    void removeIt() {
        CloseHelper.closeAll(client, wire, server, systemd == null ? null : systemd::close);
    }

    @Test
    void keepsTheWireAndTheLiveRulesWhetherTheNewcomerFailsOrNot() throws IOException {
        Child first = start("--take-over").awaitLine("ready");
        assertThat(notification()).isEqualTo("MAINPID=" + first.process().pid() + "\nREADY=1\n");
        Fixtures.pings(client, 56);
        ctl("insert", 1, LIVE_RULE);

        // It fails only once the ports have been closed for it.
        Result failed = start("--take-over", "--port=ring:" + folder.resolve("absent/ring"))
                .finish();
        assertThat(failed.status()).as(failed.err()).isNotZero();
        first.awaitLine("bitcuts: warning: a take-over has failed");
        assertThat(notification()).startsWith("MAINPID=" + first.process().pid());
        Fixtures.pings(client, 56);

        Child second = takeOverUnderTraffic(first);
        assertThat(ctl("rules").out()).contains(LIVE_RULE, "eq 20");
        assertThat(notification()).startsWith("MAINPID=" + second.process().pid());

        second.signal("USR1").finish().expect(0);
        long third = Long.parseLong(notification().replaceAll("(?s)MAINPID=(\\d+).*", "$1"));
        try {
            assertThat(ctl("rules").out()).contains(LIVE_RULE);
            Fixtures.pings(client, 56);
        } finally {
            ProcessHandle.of(third).ifPresent(ProcessHandle::destroyForcibly);
        }
    }

    /** Every frame that the kernel sent is delivered, or counted by one of the two. */
    private Child takeOverUnderTraffic(Child first) {
        long countedBefore = ctl("status", "--json").json().get("received").asLong();
        long arrivedBefore = arrived();
        Child ping = client.start("ping", "-q", "-i", 0.011, "-w", 300, Fixtures.SERVER);
        Child second = start("--take-over").awaitLine("bitcuts: resuming at revision");
        Result late = Cli.run("ctl", "--control", folder.resolve("control"), "insert", 1, "deny udp any any eq 20");
        second.awaitLine("ready");
        if (late.status() != 0) {
            ctl("insert", 1, "deny udp any any eq 20");
        }
        JsonNode old = Fixtures.totals(first.finish());
        Fixtures.pings(client, 56);
        ping.signal("INT").finish();
        Child.await("the counts to add up", () -> {
            JsonNode now = ctl("status", "--json").json();
            long missed = Stream.of(old, now)
                    .flatMap(totals -> totals.findValues("missed").stream())
                    .mapToLong(JsonNode::asLong)
                    .sum();
            return old.get("received").asLong()
                            - countedBefore
                            + now.get("received").asLong()
                            + missed
                    >= arrived() - arrivedBefore;
        });
        return second;
    }

    private long arrived() {
        return client.counter("c0", "tx", "packets") + server.counter("s0", "tx", "packets");
    }

    private Child start(String... more) {
        List<Object> words = new ArrayList<>(List.of(
                "--port=af-xdp:left",
                "--port=af-xdp:right",
                "--idle=backoff",
                "--control=" + folder.resolve("control"),
                "--state-dir=" + folder.resolve("state"),
                "--metrics=9464"));
        words.addAll(List.of(more));
        ProcessBuilder builder = Fixtures.dataplane(folder, words.toArray());
        // A newcomer warms up through a socket of its own, which only this test covers.
        Cli.withJvmFlag("-Dbitcuts.warmUpMs=200", builder);
        builder.environment().put("NOTIFY_SOCKET", folder.resolve("notify").toString());
        return wire.start(builder);
    }

    private Result ctl(Object... arguments) {
        return Cli.run(Stream.concat(Stream.of("ctl", "--control", folder.resolve("control")), Stream.of(arguments))
                        .toArray())
                .expect(0);
    }

    private String notification() throws IOException {
        ByteBuffer datagram = ByteBuffer.allocateDirect(256);
        return StandardCharsets.UTF_8
                .decode(datagram.limit(systemd.read(datagram, 0, 256)))
                .toString();
    }
}
