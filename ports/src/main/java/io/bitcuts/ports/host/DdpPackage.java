package io.bitcuts.ports.host;

import java.util.Optional;
import java.util.stream.Stream;

/** The firmware file without which Intel's 800 series runs in a safe mode that has neither RSS nor XDP. */
public final class DdpPackage {
    private DdpPackage() {}

    /** Empty if the file lies where the kernel and DPDK look for it. */
    public static Optional<Finding> lack(KernelFiles files) {
        String custom = files.text("sys/module/firmware_class/parameters/path").replaceFirst("^/+", "");
        boolean present = Stream.of("lib/firmware", "lib/firmware/updates", custom)
                .flatMap(folder -> Stream.of(folder, folder + "/intel/ice/ddp"))
                .filter(folder -> !folder.startsWith("/"))
                .flatMap(folder -> files.names(folder).stream())
                .anyMatch(name -> name.matches("ice(-\\p{XDigit}{16})?\\.pkg(\\.xz|\\.zst)?"));
        return present
                ? Optional.empty()
                : Optional.of(Finding.failed(
                        "firmware",
                        "the device needs its DDP package, and there is no /lib/firmware/intel/ice/ddp/ice.pkg",
                        "sudo apt-get install firmware-intel-misc (on Debian 12, firmware-misc-nonfree)"));
    }
}
