package io.bitcuts.algorithms.multibit;

import io.bitcuts.algorithms.common.BuildLimits;
import io.bitcuts.algorithms.common.RuleStore;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Sha256;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32;

/**
 * A trained tree in a file. It holds only the moves, and loading plays them again on the rules, so no file can make a
 * table give a wrong answer. Any change to how {@link Growth} orders or prunes nodes needs a new version.
 *
 * <pre>
 * | "BCRLTREE" | version:32 | SHA-256 of the boxes | BINTH:32 | a byte for each move | CRC-32 of all before |
 * </pre>
 */
final class SavedTree {
    private static final byte[] MAGIC = "BCRLTREE".getBytes(StandardCharsets.US_ASCII);
    private static final int VERSION = 1;
    private static final int DIGEST_BYTES = 32;
    private static final int FRAME_BYTES = MAGIC.length + DIGEST_BYTES + 3 * Integer.BYTES;
    private static final int MAX_FILE_BYTES = 64 << 20;
    private static final int MAX_BINTH = 1 << 16;

    private final Path file;
    private final Family family;
    private final List<Box> boxes;

    /** One rule file can make a table for each family, so the tree for IPv6 has ".ipv6" added to its name. */
    SavedTree(String name, Family family, List<Box> boxes) {
        if (name.isBlank()) {
            throw new InputException("multibit-rl.save and multibit-rl.load take the name of a file");
        }
        try {
            this.file = Path.of(family == Family.IPV4 ? name : name + ".ipv6");
        } catch (InvalidPathException bad) {
            throw new InputException("'" + name + "' cannot name a saved tree: " + bad.getReason());
        }
        this.family = family;
        this.boxes = boxes;
    }

    /** Fails now, and not after the training, where a save cannot work. */
    void checkWritable() {
        Path directory = file.toAbsolutePath().getParent();
        if (directory == null || Files.isDirectory(file)) {
            throw refusal("cannot save the tree: it is a directory");
        }
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw refusal("cannot save the tree: it is not a regular file");
        }
        if (!Files.isDirectory(directory) || !Files.isWritable(directory)) {
            throw refusal("cannot save the tree: its directory is missing or not writable");
        }
    }

    /** Replaces the file in one step. */
    void save(Growth growth) {
        ByteBuffer bytes = ByteBuffer.allocate(FRAME_BYTES + growth.expanded().size());
        bytes.put(MAGIC).putInt(VERSION).put(digest()).putInt(growth.binth());
        growth.expanded()
                .forEach(node -> bytes.put(Objects.requireNonNull(node.move()).code()));
        bytes.putInt(checksum(bytes.array()));
        Path partial = Path.of(file + "." + ProcessHandle.current().pid() + ".part");
        try {
            try {
                Files.write(partial, bytes.array());
                Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(partial);
            }
        } catch (IOException failure) {
            throw refusal("cannot save the tree: " + cause(failure));
        }
    }

    Growth load(Geometry geometry, BuildLimits limits) {
        ByteBuffer bytes = checkedBody(read());
        int binth = bytes.getInt();
        if (binth < 1 || binth > MAX_BINTH) {
            throw damaged();
        }
        if (limits.options().binth().orElse(binth) != binth) {
            throw refusal("the tree was trained with --binth " + binth);
        }
        Growth growth = new Growth(geometry, binth);
        while (bytes.remaining() > Integer.BYTES) {
            limits.checkTime();
            limits.checkWorkingBytes(growth.heapBytes());
            Move move = Move.of(bytes.get(), family.fields());
            if (move == null || !growth.play(move)) {
                throw damaged();
            }
        }
        return growth;
    }

    private byte[] read() {
        try (InputStream in = Files.newInputStream(file)) {
            return in.readNBytes(MAX_FILE_BYTES);
        } catch (IOException failure) {
            throw refusal("cannot read the saved tree: " + cause(failure));
        }
    }

    /** Checks the frame, and gives the bytes from BINTH on. */
    private ByteBuffer checkedBody(byte[] all) {
        if (all.length < MAGIC.length + Integer.BYTES || !Arrays.equals(all, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            throw refusal("not a tree saved by multibit-rl");
        }
        ByteBuffer bytes = ByteBuffer.wrap(all).position(MAGIC.length);
        int version = bytes.getInt();
        if (version > VERSION) {
            throw refusal("a saved tree of version " + version + ", but this BitCuts reads up to version " + VERSION);
        }
        if (version < 1 || all.length < FRAME_BYTES || bytes.getInt(all.length - Integer.BYTES) != checksum(all)) {
            throw damaged();
        }
        byte[] digest = new byte[DIGEST_BYTES];
        bytes.get(digest);
        if (!Arrays.equals(digest, digest())) {
            throw refusal("the tree was trained for other rules; train again with multibit-rl.save");
        }
        return bytes;
    }

    private static int checksum(byte[] all) {
        CRC32 crc = new CRC32();
        crc.update(all, 0, all.length - Integer.BYTES);
        return (int) crc.getValue();
    }

    private byte[] digest() {
        long[] columns = RuleStore.columns(family, boxes);
        ByteBuffer bytes = ByteBuffer.allocate(columns.length * Long.BYTES);
        bytes.asLongBuffer().put(columns);
        return Sha256.start().digest(bytes.array());
    }

    private static String cause(IOException failure) {
        return switch (failure) {
            case NoSuchFileException _ -> "no such file";
            case AccessDeniedException _ -> "permission denied";
            case FileSystemException other -> String.valueOf(other.getReason());
            default -> String.valueOf(failure.getMessage());
        };
    }

    private InputException damaged() {
        return refusal("the saved tree is damaged or cut short");
    }

    private InputException refusal(String cause) {
        return new InputException(file + ": " + cause);
    }
}
