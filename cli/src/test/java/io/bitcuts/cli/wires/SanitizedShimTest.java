package io.bitcuts.cli.wires;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Netns;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the shim under AddressSanitizer, by the programs in native-shim/src/test/c. */
class SanitizedShimTest {
    private static final String SUCCESS = "every buffer is accounted for";

    @TempDir
    Path folder;

    @Test
    void xdpForwardsInOrderWithoutACopyRecoversFromAPauseAndLosesNoBuffer() {
        try (Netns netns = new Netns()) {
            netns.veth("a0", netns, "a1", 2);
            netns.veth("b0", netns, "b1", 2);

            assertThat(netns.run(build("xdp", "libxdp")).expect(0).out()).contains(SUCCESS);
        }
    }

    @Test
    void dpdkForwardsWithoutACopyAndFreesWhatItCannotSend() {
        assertThat(Child.run(build("dpdk", "libdpdk")).expect(0).out()).contains(SUCCESS);
    }

    private Path build(String backEnd, String library) {
        Needs.programs("gcc", "pkg-config");
        Needs.that(Child.run("pkg-config", "--exists", library).status() == 0, library + "-dev");
        Path program = folder.resolve(backEnd);
        Child.run(Needs.projectFile("native-shim/src/test/c/sanitize.sh"), backEnd, program)
                .expect(0);
        return program;
    }
}
