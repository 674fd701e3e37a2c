package io.bitcuts.rules.files;

import io.bitcuts.rules.format.Binding;
import io.bitcuts.rules.format.ChainFlow;
import io.bitcuts.rules.format.Format;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.format.acl.AclFile;
import io.bitcuts.rules.format.listing.ListingFile;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.text.StoredLines;
import io.bitcuts.rules.text.TextLines;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A rule file's text, taken in once so that it may come from a pipe, for as many readings as are needed. */
public final class StoredRuleFile implements AutoCloseable {
    private final String name;
    private final StoredLines lines = new StoredLines();

    /** Takes in some text, and closes it. */
    public StoredRuleFile(TextLines text) {
        this.name = text.name();
        try (text) {
            lines.addAll(text);
        } catch (RuntimeException refused) {
            lines.close();
            throw refused;
        }
    }

    public static StoredRuleFile open(Path file) {
        return new StoredRuleFile(TextLines.open(file));
    }

    public String name() {
        return name;
    }

    public boolean isListing() {
        return ListingFile.recognizes(lines);
    }

    /** The names that {@code --acl} takes for this file. */
    public List<String> lists(ReadOptions options) {
        return !isListing() && format(options).hasNamedLists() ? AclFile.names(lines) : List.of();
    }

    /** The interfaces to which a router's configuration applies its {@link #lists}. */
    public List<Binding> bindings() {
        return AclFile.bindings(lines);
    }

    Format format(ReadOptions options) {
        return RuleFiles.formatOf(name, lines, options);
    }

    RuleSet read(ReadOptions options, @Nullable ChainFlow flow) {
        return RuleFiles.read(name, lines, options, flow);
    }

    @Override
    public void close() {
        lines.close();
    }
}
