package io.bitcuts.classifier;

import java.nio.file.Path;
import java.util.List;

public final class Classifier implements AutoCloseable {
    private Classifier() {}

    public static native Builder builder();

    public native Match classify(Header header);

    public native void classify(Burst burst);

    public native List<String> insert(int position, String rule);

    public native void delete(int position);

    public native int ruleCount();

    public native String ruleText(int number);

    public native long tableBytes();

    public native List<String> warnings();

    public native void close();

    public static final class Builder {
        private Builder() {}

        public native Builder algorithm(String name);

        public native Builder memoryLimit(long bytes);

        public native Builder permitByDefault(boolean permit);

        public native Builder format(String name);

        public native Builder acl(String name);

        public native Builder chain(String name);

        public native Builder interfaces(String in, String out);

        public native Builder assumeState(String state);

        public native Classifier load(Path file);

        public native Classifier parse(String text);
    }
}
