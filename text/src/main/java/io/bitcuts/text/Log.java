package io.bitcuts.text;

/** Takes the lines that a running dataplane has for its operator. Any thread may call it. */
public interface Log {
    void note(String line);

    default void warn(String message) {
        message.lines().forEach(line -> note("warning: " + line));
    }
}
