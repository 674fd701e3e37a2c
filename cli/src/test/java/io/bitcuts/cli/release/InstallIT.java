package io.bitcuts.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Netns;
import io.bitcuts.cli.support.Result;
import io.bitcuts.shim.Affinity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ways in which a user gets BitCuts. */
class InstallIT {
    private static final String QUICK_BENCH = " --workers 1 --traffic bad-case --duration 200ms --out report --json";

    /** The tarball's run waits for the JIT as a user's does, and the others need not. */
    private static final String HURRY = "BITCUTS_JAVA_OPTS='-Dbitcuts.warmUpMs=200 -Dbitcuts.kernel=scalar' ";

    /** Installs under the folder {@code tree}, which has no C library. */
    private static final String DPKG =
            "dpkg --root=\"$PWD/tree\" --log=log --force-not-root,script-chrootless,depends,bad-path,unsafe-io ";

    @TempDir
    static Path packages;

    @TempDir
    Path parent;

    @BeforeAll
    static void buildPackages() {
        Needs.programs("dpkg-deb", "git", "umoci");
        ProcessBuilder build =
                new ProcessBuilder(Needs.projectFile("scripts/package").toString(), packages.toString());
        // Maven has just built the jars that are to be packed, and is still using them.
        build.environment().put("BITCUTS_BUILT", "yes");
        Child.run(build).expect(0);
    }

    @Test
    void theTarballRunsWithoutAJdk() {
        Stranger user = new Stranger(parent);
        Child.run("sh", "-c", "tar -xzf \"$0\"/*.tar.gz --strip-components=1 -C \"$1\"", packages, user.folder())
                .expect(0);
        assertBenchRan(user, user.runWithoutJdk("bin/bitcuts bench configs/acl-1k.rules" + QUICK_BENCH));

        Result version = user.runWithoutJdk("bin/bitcuts --version").expect(0);
        assertThat(version.out()).matches("bitcuts [0-9.]+\n");
        assertThat(version.err()).isEmpty();
        assertThat(user.runWithoutJdk("find . -name '*.debuginfo' -o -size +100M")
                        .expect(0)
                        .out())
                .isEmpty();
        assertThat(user.runWithoutJdk("bin/bitcuts doctor dpdk:net_null0")
                        .expect(3)
                        .out())
                .contains("apt-get install");
        Child.run(user.folder().resolve("lib/native/src/build.sh"), parent.resolve("rebuilt"), "xdp")
                .expect(0);
        assertThat(parent.resolve("rebuilt/libbitcuts-xdp.so")).isNotEmptyFile();
    }

    @Test
    void theDebRunsWithoutAJdkAndStartsNothing() {
        Stranger user = new Stranger(parent);
        Path tree = prepareForDpkg(user);
        user.runWithoutJdk(DPKG + "--install new.deb").expect(0);
        assertBenchRan(
                user,
                user.runWithoutJdk(HURRY + "tree/usr/bin/bitcuts bench tree/usr/share/doc/bitcuts/configs/fw-1k.rules"
                        + QUICK_BENCH));

        assertThat(tree.resolve("var/lib/dpkg/info/bitcuts.postinst"))
                .content()
                .doesNotContainPattern("systemctl.*(start|enable)");
        assertThat(tree.resolve("lib/systemd/system/bitcuts.service")).content().contains("CapabilityBoundingSet=");
        assertThat(user.runWithoutJdk("tree/usr/bin/bitcuts dataplane tree/etc/bitcuts/dataplane.toml")
                        .expect(2)
                        .err())
                .contains("no port");
        assertThat(user.runWithoutJdk("zcat tree/usr/share/man/man1/bitcuts-compile.1.gz")
                        .expect(0)
                        .out())
                .contains("\\-\\-memory\\-limit SIZE");
        String complete = """
                set +e; . tree/usr/share/bash-completion/completions/bitcuts
                COMP_WORDS=(bitcuts compile --veri) COMP_CWORD=2 COMP_LINE="bitcuts compile --veri"
                _complete_bitcuts; echo "${COMPREPLY[@]}"
                """;
        assertThat(user.runWithoutJdk(complete).out()).contains("--verify");
    }

    @Test
    void anUpgradeKeepsTheEditedConfigWithoutAskingAndOnlyAPurgeRemovesIt() {
        Stranger user = new Stranger(parent);
        Path config = prepareForDpkg(user).resolve("etc/bitcuts/dataplane.toml");
        // Release 1.0.0 had the config as a conffile.
        user.runWithoutJdk("""
                umask 022; mkdir -p old/DEBIAN old/etc/bitcuts
                printf 'Package: bitcuts\\nVersion: 1.0.0\\nArchitecture: all\\n' >old/DEBIAN/control
                echo /etc/bitcuts/dataplane.toml >old/DEBIAN/conffiles
                echo 'version = 1' >old/etc/bitcuts/dataplane.toml
                dpkg-deb --build old
                """ + DPKG + "--install old.deb; echo '# edited' >>tree/etc/bitcuts/dataplane.toml")
                .expect(0);

        user.runWithoutJdk(DPKG + "--install new.deb </dev/null").expect(0);
        assertThat(config).hasContent("version = 1\n# edited\n");

        user.runWithoutJdk(
                        "touch tree/usr/lib/bitcuts/lib/native/libbitcuts-dpdk.versions; " + DPKG + "--remove bitcuts")
                .expect(0);
        assertThat(user.folder().resolve("tree/usr/lib/bitcuts")).doesNotExist();
        assertThat(config).exists();

        user.runWithoutJdk(DPKG + "--purge bitcuts").expect(0);
        assertThat(config.getParent()).doesNotExist();
    }

    @Test
    void theTrimmedRuntimeServesControlAndMetrics() {
        Stranger user = new Stranger(parent);
        Child.run("sh", "-c", "tar -xzf \"$0\"/*.tar.gz --strip-components=1 -C \"$1\"", packages, user.folder())
                .expect(0);
        Result result = user.runWithoutJdk("""
                printf 'version = 1\\nrules = "configs/acl-1k.rules"\\nport = ["ring:link"]\\ncontrol = "sock"\\n' >dataplane.toml
                bin/bitcuts dataplane dataplane.toml --duration 120s >totals 2>log &
                until grep -qs ^ready log; do kill -0 $! || { cat log; exit 1; }; sleep 0.1; done
                bin/bitcuts ctl --control sock insert 1 'deny tcp any any eq telnet'
                curl -sS --unix-socket sock http://localhost/metrics
                kill $!; wait $!
                """);
        assertThat(result.expect(0).out()).contains("# TYPE bitcuts_");
    }

    @Test
    void theImageRunsTheDaemonSetsCommandAndPassesItsProbes() throws IOException {
        Needs.root();
        Needs.programs("bwrap", "curl", "iperf3");
        Child.run("sh", "-ec", """
                cd "$1"; mkdir layout; tar -xf "$0"/*.oci.tar -C layout
                umoci unpack --image "layout:$(umoci list --layout layout)" bundle
                """, packages, parent).expect(0);
        try (Netns client = new Netns();
                Netns node = new Netns();
                Netns server = new Netns()) {
            client.veth("c0", node, "eth1");
            server.veth("s0", node, "eth2");
            client.sh("ip addr add 198.51.100.1/24 dev c0");
            server.sh("ip addr add 198.51.100.2/24 dev s0");
            server.start("iperf3", "-s", "--forceflush", "-p", 443).awaitLine("Server listening");
            DaemonSet daemonSet = new DaemonSet();
            String core = "--cores=" + Affinity.allowedCpus().getLast();
            Child pod = daemonSet.start(
                    node, parent.resolve("bundle"), parent.resolve("volumes"), core, "--idle=backoff", "--duration=5m");

            assertThat(pod.awaitLine("ready").err()).doesNotContainIgnoringCase("warning");
            assertThat(daemonSet.passes(node, "livenessProbe")).isTrue();
            assertThat(daemonSet.passes(node, "readinessProbe")).isTrue();
            client.run("iperf3", "-c", "198.51.100.2", "-p", 443, "-n", "1M").expect(0);
            assertThat(client.run("iperf3", "-c", "198.51.100.2", "-p", 22, "--connect-timeout", 200)
                            .expect(1)
                            .err())
                    .contains("timed out");
            assertThat(parent.resolve("volumes/state/bitcuts.state")).isNotEmptyFile();

            pod.process().children().forEach(ProcessHandle::destroy);
            assertThat(pod.finish().expect(0).out()).contains("transmitted");
        }
    }

    @Test
    void aCloneBuildsAndRunsWithOneCommand() {
        Needs.that(Files.exists(Needs.projectFile(".git")), "a git checkout");
        Stranger user = new Stranger(parent);
        Child.run("git", "clone", "-q", "file://" + Needs.projectFile(""), user.folder())
                .expect(0);
        assertBenchRan(user, user.runWithJdk(HURRY + "scripts/bitcuts bench configs/ipc-1k.rules" + QUICK_BENCH));
        assertThat(user.folder().resolve("native-shim/target/native")).isEmptyDirectory();
    }

    private static Path prepareForDpkg(Stranger user) {
        Child.run(
                        "sh",
                        "-ec",
                        "cp \"$0\"/*.deb \"$1\"/new.deb; mkdir -p \"$1\"/tree/var/lib/dpkg",
                        packages,
                        user.folder())
                .expect(0);
        return user.folder().resolve("tree");
    }

    private static void assertBenchRan(Stranger user, Result bench) {
        JsonNode runs = bench.expect(0).json().get("runs");
        assertThat(runs).hasSize(2).allSatisfy(run -> {
            assertThat(run.get("mpps").asDouble()).isPositive();
            assertThat(run.get("wrongVerdicts").asLong()).isZero();
        });
        assertThat(bench.err()).doesNotContain("WARNING");
        assertThat(user.folder().resolve("report/report.html")).content().contains("<svg");
    }
}
