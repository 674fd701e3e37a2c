package io.bitcuts.shim;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.shim.ShimLibrary.Lack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoadFailureTest {
    private static final String NO_ETHDEV = "librte_ethdev.so.23: cannot open shared object file";

    @TempDir
    Path folder;

    @Test
    void namesBothReleasesAndTheCommandThatRebuilds() {
        Lack lack = failure().unloadable(NO_ETHDEV, "libc.so.6\0librte_ethdev.so.25\0librte_ethdev.so\0");

        assertThat(lack.cause()).isEqualTo("this build is for DPDK 22.11, and this host has DPDK 24.11");
        assertThat(lack.remedy()).contains("libdpdk-dev").endsWith("'%1$s/src/build.sh' '%1$s' dpdk".formatted(folder));
    }

    @Test
    void asksOnlyForTheLibrariesWhereThereAreNone() {
        assertThat(failure().unloadable(NO_ETHDEV, "libc.so.6\0"))
                .isEqualTo(
                        new Lack("this build is for DPDK 22.11, which is not installed", "sudo apt-get install dpdk"));
    }

    @Test
    void passesOnTheLoadersWords() throws IOException {
        Files.writeString(failure().file(), "not a library".repeat(100));

        assertThat(failure().explain().cause()).contains("invalid ELF header");
    }

    private LoadFailure failure() {
        return new LoadFailure("dpdk", "libdpdk-dev", "dpdk", folder.resolve("libbitcuts-dpdk.so"));
    }
}
