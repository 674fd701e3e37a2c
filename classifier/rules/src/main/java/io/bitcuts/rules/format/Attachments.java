package io.bitcuts.rules.format;

import io.bitcuts.rules.text.StoredLines;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The further files that a rule file needs. A reader opens none itself, so text from the API reaches no host's file. */
public interface Attachments {
    record File(String name, StoredLines lines) {}

    /** The files that an {@code include} names, in order. Only a pattern with a wildcard may name none. */
    List<File> included(String pattern);

    /** The output of {@code ipset save}, if the user has given one. */
    @Nullable
    File ipsets(ReadOptions options);
}
