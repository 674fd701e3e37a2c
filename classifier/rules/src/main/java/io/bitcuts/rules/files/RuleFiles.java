package io.bitcuts.rules.files;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.ChainFlow;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.format.listing.RulePrinter;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.text.Limits;
import io.bitcuts.rules.text.TextLines;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads rules in any format. Bad input gives one exception, with a line of its message for each error. */
public final class RuleFiles {
    private RuleFiles() {}

    /** Reads the file once, so it may be a pipe. */
    public static RuleSet read(Path file, ReadOptions options) {
        try (StoredRuleFile stored = StoredRuleFile.open(file)) {
            return stored.read(options, null);
        }
    }

    /** Reads and closes a stream of a file's bytes. Nothing in them or in the options makes it open a file. */
    public static RuleSet read(String name, InputStream bytes, ReadOptions options) {
        return read(TextLines.of(name, bytes, Limits.MAX_UNPACKED_BYTES), options, null);
    }

    public static RuleSet parse(String name, String text, ReadOptions options) {
        return read(TextLines.of(name, text), options, null);
    }

    /** Reads and closes some text, and tells {@code flow}, if given, how packets move through its chains. */
    public static RuleSet read(TextLines text, ReadOptions options, @Nullable ChainFlow flow) {
        try (StoredRuleFile stored = new StoredRuleFile(text)) {
            return stored.read(options, flow);
        }
    }

    /** The rules' bare lines if they load alike with these options and with none, and otherwise a listing. */
    public static String plainestText(RuleSet rules, ReadOptions options) {
        String bare = rules.rules().stream().map(rule -> rule.text() + "\n").collect(Collectors.joining());
        boolean exact =
                Stream.of(ReadOptions.DEFAULTS, options).distinct().allMatch(each -> loadsAs(rules, bare, each));
        return exact ? bare : RulePrinter.listing(rules);
    }

    private static boolean loadsAs(RuleSet rules, String text, ReadOptions options) {
        try {
            RuleSet loaded = parse(rules.name(), text, options);
            return loaded.rules().size() == rules.rules().size()
                    && loaded.defaultAction().equals(rules.defaultAction())
                    && loaded.sets().equals(rules.sets())
                    && Arrays.stream(Space.values())
                            .allMatch(space -> loaded.entries(space).equals(rules.entries(space)));
        } catch (InputException needsItsContext) {
            return false;
        }
    }
}
