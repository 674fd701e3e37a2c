package io.bitcuts.bench.sweep;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.core.JsonProcessingException;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.files.Bundle;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.text.Json;
import io.bitcuts.text.Text;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What {@code bench} asks of {@link RemoteDevice}. All of it travels on standard input, so no name or argument ever
 * meets the remote shell.
 *
 * <pre>
 * | this record, as one line of JSON | the bytes of each file | a heartbeat byte now and then |
 * </pre>
 *
 * @param arguments those of a command to run, or none to have the host surveyed
 * @param files the further arguments that name a file
 * @param ports the ports to survey
 * @param cores the CPUs to survey, or null for all
 */
record RemoteRequest(
        int version,
        List<String> arguments,
        List<SentFile> files,
        List<String> ports,
        @Nullable String cores) {
    static final int VERSION = 1;

    private static final Set<String> FILE_FLAGS = Set.of("--rules", "--reverse-rules", "--ipsets");
    private static final int MAX_LINE_BYTES = 1 << 20;
    private static final int BUFFER_BYTES = 1 << 16;

    /** Only the sender has the content. */
    record SentFile(String flag, long bytes, @JsonIgnore byte[] content) {}

    static RemoteRequest survey(List<String> ports, @Nullable String cores) {
        return new RemoteRequest(VERSION, List.of(), List.of(), ports, cores);
    }

    static RemoteRequest command(List<String> arguments) {
        List<String> plain = new ArrayList<>();
        List<SentFile> files = new ArrayList<>();
        for (String argument : arguments) {
            String[] pair = argument.split("=", 2);
            if (pair.length == 2 && FILE_FLAGS.contains(pair[0])) {
                byte[] content = withIncludes(Path.of(SweepPlan.forChild(Path.of(pair[1]))));
                files.add(new SentFile(pair[0], content.length, content));
            } else {
                plain.add(argument);
            }
        }
        return new RemoteRequest(VERSION, plain, files, List.of(), null);
    }

    private static byte[] withIncludes(Path file) {
        try {
            return Bundle.pack(file, Files.readAllBytes(file), ReadOptions.DEFAULTS);
        } catch (IOException failure) {
            throw new InputException(file + ": cannot be read: " + failure.getMessage(), failure);
        }
    }

    void write(OutputStream out) throws IOException {
        out.write(Json.MAPPER.writeValueAsBytes(this));
        out.write('\n');
        for (SentFile file : files) {
            out.write(file.content());
        }
        out.flush();
    }

    /** Reads the first line, and leaves the files to {@link #receiveFiles}. */
    static RemoteRequest read(InputStream in) throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = in.read(); next >= 0 && next != '\n' && line.size() < MAX_LINE_BYTES; next = in.read()) {
            line.write(next);
        }
        try {
            RemoteRequest request = Json.MAPPER.readValue(line.toByteArray(), RemoteRequest.class);
            if (request == null || request.version != VERSION) {
                throw new InputException("the two hosts have releases of BitCuts that do not go together");
            }
            return request;
        } catch (JsonProcessingException other) {
            throw new InputException(
                    "no request came from 'bitcuts bench'; the command of --remote must pass its standard input on,"
                            + " without a terminal",
                    other);
        }
    }

    /** Stores the files, and returns all arguments. */
    List<String> receiveFiles(InputStream in, Path folder) throws IOException {
        List<String> all = new ArrayList<>(arguments);
        for (SentFile file : files) {
            if (!FILE_FLAGS.contains(file.flag())) {
                throw new InputException("this release of BitCuts takes no file for " + file.flag());
            }
            Path stored = folder.resolve(file.flag().substring(2));
            try (OutputStream out = Files.newOutputStream(stored)) {
                copy(in, out, file.bytes());
            }
            all.add(file.flag() + "=" + stored);
        }
        return all;
    }

    private static void copy(InputStream in, OutputStream out, long bytes) throws IOException {
        byte[] buffer = new byte[BUFFER_BYTES];
        for (long left = bytes; left > 0; ) {
            int count = in.read(buffer, 0, (int) Math.min(buffer.length, left));
            if (count < 0) {
                throw new EOFException("a file for the device ended " + Text.count(left, "byte") + " early");
            }
            out.write(buffer, 0, count);
            left -= count;
        }
    }
}
