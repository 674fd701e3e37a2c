package io.bitcuts.ports.ring;

import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortOptions;
import io.bitcuts.ports.port.PortOptions.Role;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.shim.HostException;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Opens {@code ring:PATH}. */
public final class RingPorts {
    private RingPorts() {}

    public static List<Port> open(List<PortSpec> specs, PortOptions options) {
        return Port.openEach(specs, spec -> open(spec, options));
    }

    /** The two ends of a ring in this process's own memory, for warming up the code of real ones. */
    public record MemoryRing(PortQueue dataplane, PortQueue generator) {
        public static MemoryRing create() {
            int queues = 2;
            MemorySegment memory =
                    Arena.ofAuto().allocate(RingLayout.queueOffset(queues, Role.DATAPLANE), RingLayout.HEADER_BYTES);
            memory.set(ValueLayout.JAVA_INT, RingLayout.QUEUES_OFFSET, queues);
            return new MemoryRing(
                    new RingQueue(memory, Role.DATAPLANE, 0, 1, queues, new AtomicLong()),
                    new RingQueue(memory, Role.GENERATOR, 0, 1, queues, new AtomicLong()));
        }
    }

    private static Port open(PortSpec spec, PortOptions options) {
        spec.options();
        if (options.workers() > RingLayout.MAX_QUEUES) {
            throw spec.error("a ring serves at most " + RingLayout.MAX_QUEUES + " workers");
        }
        try {
            RingFile file = RingFile.attach(spec, options.role(), options.workers());
            return new RingPort(spec, file, options.role(), options.workers());
        } catch (NoSuchFileException failure) {
            throw spec.error("its directory does not exist");
        } catch (AccessDeniedException failure) {
            throw new HostException(
                    "port " + spec + ": permission denied; run both sides as one user, with a path under /dev/shm",
                    failure);
        } catch (IOException failure) {
            throw new HostException("port " + spec + ": " + failure.getMessage(), failure);
        }
    }
}
