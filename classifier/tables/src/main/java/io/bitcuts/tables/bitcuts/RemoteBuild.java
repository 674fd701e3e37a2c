package io.bitcuts.tables.bitcuts;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.tables.memory.TableMemory;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.CannotBuildException;
import io.bitcuts.tables.table.Table;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * Builds a table at the other end of two streams. A table holds only offsets, so its bytes can simply be sent back.
 * Both ends must be of one build, and what comes back is checked as any table is.
 *
 * <pre>
 * request  | family | binth | spfac | memory limit | box count | each box's columns |      -1 for an option not given
 * answer   | "" | root count | roots | byte count | bytes |       or    | why it cannot be built |
 * </pre>
 */
public record RemoteBuild(DataInputStream input, DataOutputStream output) {
    private static final int ABSENT = -1;

    /** As {@link BitCutsBuilder#build}. */
    public Table request(Family family, List<Box> boxes, BuildOptions options) throws IOException {
        Kernel kernel = Kernel.chosen(options);
        output.writeByte(family.ordinal());
        output.writeInt(options.binth().orElse(ABSENT));
        output.writeDouble(options.spfac().orElse(ABSENT));
        output.writeLong(options.memoryLimitBytes().orElse(ABSENT));
        output.writeInt(boxes.size());
        for (Box box : boxes) {
            for (int column = 0; column < 2 * family.words(); column++) {
                output.writeLong(box.column(column));
            }
        }
        output.flush();

        String refusal = input.readUTF();
        if (!refusal.isEmpty()) {
            throw new CannotBuildException(refusal);
        }
        int[] roots = new int[input.readInt()];
        for (int tree = 0; tree < roots.length; tree++) {
            roots[tree] = input.readInt();
        }
        byte[] bytes = new byte[input.readInt()];
        input.readFully(bytes);
        TableReader reader = new TableReader(family, ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()), roots);
        return new BitCutsTable(reader, kernel, TableMemory.allocate(options.allocator(), bytes.length));
    }

    /** Answers one request, or returns false at the end of the input. */
    public boolean serve() throws IOException {
        int ordinal = input.read();
        if (ordinal < 0) {
            return false;
        }
        Family family = Family.values()[ordinal];
        BuildOptions options = readOptions();
        Box[] boxes = new Box[input.readInt()];
        long[] columns = new long[2 * family.words()];
        for (int index = 0; index < boxes.length; index++) {
            for (int column = 0; column < columns.length; column++) {
                columns[column] = input.readLong();
            }
            boxes[index] = Box.ofColumns(family, columns);
        }
        try (Table table = new BitCutsBuilder().build(family, List.of(boxes), options)) {
            send(((BitCutsTable) table).reader());
        } catch (CannotBuildException refusal) {
            output.writeUTF(String.valueOf(refusal.getMessage()));
        }
        output.flush();
        return true;
    }

    private BuildOptions readOptions() throws IOException {
        int binth = input.readInt();
        double spfac = input.readDouble();
        long limit = input.readLong();
        return BuildOptions.DEFAULTS
                .withCuts(
                        binth < 0 ? OptionalInt.empty() : OptionalInt.of(binth),
                        spfac < 0 ? OptionalDouble.empty() : OptionalDouble.of(spfac))
                .withMemoryLimit(limit < 0 ? OptionalLong.empty() : OptionalLong.of(limit))
                .withSettings(Map.of(Kernel.SETTING, Kernel.SCALAR.toString()));
    }

    private void send(TableReader table) throws IOException {
        output.writeUTF("");
        output.writeInt(table.roots().length);
        for (int root : table.roots()) {
            output.writeInt(root);
        }
        byte[] bytes = new byte[table.sizeBytes()];
        table.bytes().get(0, bytes);
        output.writeInt(bytes.length);
        output.write(bytes);
    }
}
