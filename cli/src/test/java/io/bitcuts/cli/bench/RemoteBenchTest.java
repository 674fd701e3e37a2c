package io.bitcuts.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Netns;
import io.bitcuts.cli.support.Result;
import io.bitcuts.shim.Affinity;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agrona.CloseHelper;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A generator's host and a device, as two namespaces with two cables between them and a third for a real sshd. */
class RemoteBenchTest {
    private static final String NAME = "a b'; touch $HOME `id`.nft";

    @TempDir
    static Path folder;

    private static Netns generator;
    private static Netns device;
    private static Path rules;
    private static String ssh;

    @BeforeAll
    static void cable() throws IOException {
        Needs.programs("ssh", "ssh-keygen", "sshd");
        generator = new Netns();
        device = new Netns();
        generator.veth("g0", device, "d0", 2);
        generator.veth("g1", device, "d1", 2);
        generator.veth("admin", device, "admin");
        generator.sh("ip addr add 192.0.2.1/24 dev admin");
        device.sh("ip addr add 192.0.2.2/24 dev admin");
        Path included = Files.writeString(folder.resolve("web.nft"), "tcp dport 80 accept\nudp dport 53 drop\n");
        rules = Files.writeString(folder.resolve(NAME), """
                table inet filter {
                  chain forward {
                    type filter hook forward priority 0; policy drop;
                    include "%s"
                  }
                }
                """.formatted(included.getFileName()));
        startSshd();
    }

    /** The device has a name of its own, and cannot see the rule file. */
    private static void startSshd() throws IOException {
        Path home = Files.createDirectory(folder.resolve("device"));
        device.sh("cd '" + home + "'; ssh-keygen -q -t ed25519 -N '' -f host; ssh-keygen -q -t ed25519 -N '' -f user");
        Files.writeString(home.resolve("sshd_config"), """
                ListenAddress 192.0.2.2
                HostKey %1$s/host
                AuthorizedKeysFile %1$s/user.pub
                PidFile none
                StrictModes no
                UsePAM yes
                PasswordAuthentication no
                KbdInteractiveAuthentication no
                """.formatted(home));
        Files.writeString(home.resolve("known"), "192.0.2.2 " + Files.readString(home.resolve("host.pub")));
        ProcessBuilder bitcuts = Cli.cold();
        String exports = Stream.of("BITCUTS_CLASSPATH", "BITCUTS_JAVA_OPTS", "JAVA_HOME")
                .map(name -> "export " + name + "='" + bitcuts.environment().getOrDefault(name, "") + "'\n")
                .collect(Collectors.joining());
        Files.writeString(
                home.resolve("bitcuts"),
                exports
                        + """
                BITCUTS_JAVA_OPTS="$BITCUTS_JAVA_OPTS -Djava.io.tmpdir=%s -Dbitcuts.silenceMs=${SILENCE:-60000}"
                echo Welcome
                exec '%s' "$@"
                """.formatted(
                                        Files.createDirectory(home.resolve("tmp")),
                                        bitcuts.command().getFirst()));
        String script = "echo dut >/proc/sys/kernel/hostname; mount -t tmpfs none /run; mkdir /run/sshd;"
                + " mount --bind /dev/null \"$1\"; exec \"$(command -v sshd)\" -D -e -f \"$0\"";
        device.start("unshare", "--uts", "--mount", "sh", "-ec", script, home.resolve("sshd_config"), rules)
                .awaitLine("Server listening");
        ssh = "ssh -F none -o BatchMode=yes -o UserKnownHostsFile=%1$s/known -i %1$s/user 192.0.2.2".formatted(home);
    }

    @AfterAll
    static void uncable() {
        CloseHelper.closeAll(generator, device);
    }

    private static String remote(String variables) {
        return ssh + " " + variables + " sh " + folder.resolve("device/bitcuts");
    }

    private static Child bench(String remote, String flags) {
        List<Object> words = new ArrayList<>(List.of("bench", rules, "--remote", remote));
        words.addAll(List.of(("--device-port=af-xdp:d0 --generator-port=af-xdp:g0 --generator-port=af-xdp:g1"
                        + " --device-flag=--idle=backoff --algorithm=linear --traffic=rules --rounds=1 " + flags)
                .split(" ")));
        return generator.start(Cli.cold(words.toArray()));
    }

    @Test
    void oneCommandSweepsTheWorkersAndNamesBothEnds() {
        Needs.that(Affinity.allowedCpus().size() > 1, "two CPUs");
        Path out = folder.resolve("out");
        JsonNode report = bench(
                        remote(""),
                        "--device-port=af-xdp:d1 --workers=1,2 --duration=200ms --json --generator-flag=--rate=5kpps"
                                + " --generator-flag=--warm-up=1ms --out=" + out)
                .finish()
                .expect(0)
                .json();

        assertThat(report.get("runs").findValuesAsText("workers")).containsExactly("1", "2");
        assertThat(report.get("runs")).allSatisfy(run -> {
            assertThat(run.get("mpps").doubleValue()).isPositive();
            assertThat(run.get("wrongVerdicts").longValue()).isZero();
            assertThat(run.get("rules").asText()).isEqualTo(rules.getFileName().toString());
        });
        assertThat(report.get("emulated").asBoolean()).isTrue();
        assertThat(report.get("hosts").findValuesAsText("role")).containsExactly("device", "generator");
        assertThat(report.at("/hosts/0/name").asText()).isEqualTo("dut");
        assertThat(report.at("/hosts/0/ports/1").asText()).startsWith("af-xdp:d1 (veth");
        assertThat(report.at("/hosts/1/ports/0").asText()).startsWith("af-xdp:g0 (veth");
        assertThat(out.resolve("report.html")).content().contains("dut (emulated)", "af-xdp:d0 (veth");
        assertThat(Cli.run("report", out).expect(0).out()).contains("dut (emulated)");
        awaitIdleDevice();
    }

    @Test
    void theDataplaneEndsWhenBenchIsKilled() {
        Child bench = bench(remote(""), "--device-port=af-xdp:d1 --workers=1 --duration=60s");
        Child.await("the dataplane", () -> !bench.process().isAlive() || attached());
        bench.signal("KILL").finish().expect(137);
        awaitIdleDevice();
    }

    /** A host that has crashed closes no connection. The input here stays open, and only the request gets through. */
    @Test
    void theDataplaneEndsWhenBenchFallsSilent() throws IOException {
        Child ssh = generator.start("sh", "-c", remote("SILENCE=500") + " bench-device");
        String request = """
                {"version":1,"arguments":["dataplane","--exit-on-eof","--port=af-xdp:d0"],\
                "files":[{"flag":"--rules","bytes":18}],"ports":[]}
                permit ip any any
                """;
        ssh.process().getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
        ssh.process().getOutputStream().flush();

        assertThat(ssh.finish().expect(3).err()).contains("nothing was heard from bench");
        awaitIdleDevice();
    }

    @Test
    void whatDoctorRefusesEndsTheSweepBeforeItStarts() {
        Result result = bench(remote(""), "--device-port=af-xdp:absent --workers=1")
                .finish()
                .expect(3);
        assertThat(result.err()).contains("On the device, af-xdp:absent: ").doesNotContain("building");
    }

    @Test
    void aRemoteCommandThatFailsIsQuoted() {
        Result result = bench(ssh + " no-such-program", "--workers=1").finish().expect(3);
        assertThat(result.err()).contains("--remote 'ssh", "no-such-program", "not found");
    }

    private static boolean attached() {
        return device.run("ip", "link", "show", "dev", "d0").expect(0).out().contains("xdp");
    }

    private static void awaitIdleDevice() {
        Child.await(
                "the device's port and files to be released",
                () -> !attached()
                        && folder.resolve("device/tmp")
                                        .toFile()
                                        .list((parent, name) -> name.startsWith("bitcuts-bench"))
                                        .length
                                == 0);
    }
}
