package io.bitcuts.cli.release;

import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Result;
import java.nio.file.Path;

/**
 * A user who is not root, in a folder with a space in its name, on a host without DPDK and XDP. Their files are hidden
 * in a mount namespace of the test's own.
 */
final class Stranger {
    private static final String SET_UP = """
            set -e
            for file in /usr/lib/*/{libxdp,libbpf,librte_eal}.so* /usr/lib/*/pkgconfig/{libxdp,libbpf,libdpdk}*.pc; do
              [ ! -f "$file" ] || mount --bind /dev/null "$file"
            done
            if [ "$3" = no-jdk ]; then mount -t tmpfs none "$4"; fi
            if [ "$3" = jdk ]; then (umask 022; cp -r --no-preserve=mode "$2" "$1/../mirror"); fi
            chown -R -h 65534:65534 "$1"
            cd "$1"
            exec setpriv --reuid=65534 --regid=65534 --clear-groups env -i PATH=/usr/bin:/bin HOME="$1" \\
              ${5:+JAVA_HOME="$4"} MAVEN_OPTS="-Duser.home=${1%/*}/home" bash -ec "$0"
            """;

    private final Path folder;

    Stranger(Path parent) {
        Needs.root();
        Needs.programs("unshare", "setpriv");
        folder = parent.resolve("my files");
        // Maven's downloads come from a copy of this machine's own repository, so the test needs no network.
        Child.run("bash", "-ec", """
                mkdir -p "$0/my files" "$0/home/.m2"
                echo "<settings><mirrors><mirror><id>here</id><mirrorOf>*</mirrorOf><url>file://$0/mirror</url>
                  </mirror></mirrors></settings>" >"$0/home/.m2/settings.xml"
                chown -R 65534:65534 "$0/home"
                chmod 755 "$0"
                """, parent).expect(0);
    }

    Path folder() {
        return folder;
    }

    Result runWithoutJdk(String script) {
        return run(script, "no-jdk", "");
    }

    Result runWithJdk(String script) {
        return run(script, "jdk", "set");
    }

    private Result run(String script, String jdk, String setJavaHome) {
        return Child.run(
                "unshare",
                "--mount",
                "bash",
                "-c",
                SET_UP,
                script,
                folder,
                System.getProperty("bitcuts.maven.repository"),
                jdk,
                System.getProperty("java.home"),
                setJavaHome);
    }
}
