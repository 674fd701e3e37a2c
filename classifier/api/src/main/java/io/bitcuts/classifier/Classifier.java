package io.bitcuts.classifier;

import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.Format;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.tables.live.Edit;
import io.bitcuts.tables.live.RuleList;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.table.BuildOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A list of rules, compiled into a table that finds the first one to match a header. Rules are numbered from 1.
 *
 * {@snippet :
 * try (Classifier classifier = Classifier.builder().load(Path.of("edge.acl"))) {
 *     Match match = classifier.classify(Header.of(source, destination, 6, 40000, 443));
 * }
 * }
 *
 * <p>Any number of threads may call any method at once. Each call to classify sees the rules wholly as they were before
 * an update or wholly as they are after it, and one that starts after an update has returned sees that update.
 *
 * <p>Rules may test more than a {@link Header} holds. They then see the first packet of a connection, untagged, with a
 * TTL of 64, DSCP 0 and the least length, which is under every rate limit. {@link Builder#assumeState} gives another state.
 *
 * <p>The table lies outside the Java heap, so close a classifier when done with it. Every other method then throws
 * {@link IllegalStateException}.
 */
public final class Classifier implements AutoCloseable {
    private static final ThreadLocal<Burst> SINGLE = ThreadLocal.withInitial(Burst::new);

    private final SharedRules rules;
    private final List<String> warnings;

    private Classifier(SharedRules rules, List<String> warnings) {
        this.rules = rules;
        this.warnings = warnings;
    }

    /**
     * Starts to describe a classifier.
     *
     * @return a builder with the default algorithm and no memory limit, which recognises formats by content
     */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Classifies one header.
     *
     * @param header the header
     * @return the first matching rule and its action, or the default action
     */
    public Match classify(Header header) {
        Burst burst = SINGLE.get();
        burst.clear();
        burst.add(header);
        classify(burst);
        return new Match(burst.verdict(0));
    }

    /**
     * Classifies all headers of a burst and leaves the results in it. Allocates nothing.
     *
     * @param burst the headers, which no other thread may be using
     */
    public void classify(Burst burst) {
        burst.classifyUnder(rules);
    }

    /**
     * Inserts a rule. The rule that had this position, and those after it, move down by one.
     *
     * @param position from 1 to {@link #ruleCount} + 1
     * @param rule one line of a router ACL, such as {@code permit tcp 10.0.0.0/8 any eq https}, or of a ClassBench,
     *     l3fwd-acl or prefix-list file; it cannot name a group, a set or a time range
     * @return what the rule's author should know, as {@link #warnings} gives it for loaded rules; mostly empty
     * @throws BadInputException if the rule does not parse or fit, or the position is out of range or comes after a
     *     jump between Linux chains; nothing has then changed
     */
    public List<String> insert(int position, String rule) {
        return BadInputException.guarding(
                () -> rules.apply(Edit.insert(position, Objects.requireNonNull(rule, "rule"))));
    }

    /**
     * Deletes a rule, which uncovers any that it shadowed. The rules after it move up by one.
     *
     * @param position from 1 to {@link #ruleCount}
     * @throws BadInputException if the position is out of range, the rule is a jump between Linux chains, or the
     *     uncovered rules do not fit; nothing has then changed
     */
    public void delete(int position) {
        BadInputException.guarding(() -> rules.apply(Edit.delete(position)));
    }

    /**
     * Returns how many rules there are.
     *
     * @return the count, inserts and deletes included
     */
    public int ruleCount() {
        return rules.current().rules().size();
    }

    /**
     * Returns a rule as it was written.
     *
     * @param position from 1 to {@link #ruleCount}
     * @return the rule's line
     * @throws IndexOutOfBoundsException if there is no such rule
     */
    public String ruleText(int position) {
        RuleList now = rules.current().rules();
        if (position < 1 || position > now.size()) {
            throw new IndexOutOfBoundsException("there is no rule " + position + " among " + now.size());
        }
        return now.rule(position).text();
    }

    /**
     * Returns the size of the table.
     *
     * @return every byte that a lookup can read, which is what the memory limit bounds
     */
    public long tableBytes() {
        return rules.current().bytes();
    }

    /**
     * Returns what the author of the loaded rules should know, such as a mask that looks mistaken.
     *
     * @return an immutable list of messages
     */
    public List<String> warnings() {
        rules.current();
        return warnings;
    }

    /** Waits for the lookups in progress and frees the table. Closing again does nothing. */
    @Override
    public void close() {
        rules.close();
    }

    /** Says how to read rules and build their table. It may be used again, by one thread at a time. */
    public static final class Builder {
        private Algorithm algorithm = Algorithm.BITCUTS;
        private BuildOptions build = BuildOptions.DEFAULTS;
        private ReadOptions read = ReadOptions.DEFAULTS;
        private @Nullable Action defaultAction;

        private Builder() {}

        /**
         * Chooses the algorithm. All give the same results. The default, {@code bitcuts}, looks up fastest;
         * {@code precuts} and {@code tss} update their tables in place.
         *
         * @param name a name that {@code bitcuts compile --algorithm} takes
         * @return this builder
         * @throws BadInputException if the name is unknown
         */
        public Builder algorithm(String name) {
            algorithm = BadInputException.guarding(() -> Algorithm.named(name));
            return this;
        }

        /**
         * Bounds {@link Classifier#tableBytes}, at first and after every update.
         *
         * @param bytes the bound
         * @return this builder
         * @throws IllegalArgumentException if the bound is not positive
         */
        public Builder memoryLimit(long bytes) {
            if (bytes <= 0) {
                throw new IllegalArgumentException("a memory limit is positive, unlike " + bytes);
            }
            build = build.withMemoryLimit(OptionalLong.of(bytes));
            return this;
        }

        /**
         * Overrides what a header gets when no rule matches, which is otherwise the format's own choice.
         *
         * @param permit true to permit, false to deny
         * @return this builder
         */
        public Builder permitByDefault(boolean permit) {
            defaultAction = permit ? Action.PERMIT : Action.DENY;
            return this;
        }

        /**
         * Names the format of the rules.
         *
         * @param name a name that {@code bitcuts classify --format} takes
         * @return this builder
         * @throws BadInputException if the name is unknown
         */
        public Builder format(String name) {
            read = read.withFormat(BadInputException.guarding(() -> Format.named(name)));
            return this;
        }

        /**
         * Chooses among the access lists of a router's configuration.
         *
         * @param name the list's name or number
         * @return this builder
         */
        public Builder acl(String name) {
            read = read.withAcl(name);
            return this;
        }

        /**
         * Chooses a chain of an iptables or nftables file, as {@code --chain} does.
         *
         * @param name {@code INPUT}, {@code FORWARD} or {@code OUTPUT} for every chain on that way, or one chain's name
         * @return this builder
         */
        public Builder chain(String name) {
            read = read.withChain(name);
            return this;
        }

        /**
         * Fixes the interfaces that iptables and nftables rules test.
         *
         * @param in where every packet arrives, or null to leave that unsaid
         * @param out where every packet leaves, or null to leave that unsaid
         * @return this builder
         */
        public Builder interfaces(@Nullable String in, @Nullable String out) {
            read = read.withInterfaces(in, out);
            return this;
        }

        /**
         * Fixes the connection state that iptables and nftables rules test.
         *
         * @param state every packet's state, such as {@code NEW}
         * @return this builder
         */
        public Builder assumeState(String state) {
            read = read.withState(state);
            return this;
        }

        /**
         * Builds a classifier from a rule file, which may be gzipped.
         *
         * @param file the file
         * @return the classifier, which the caller closes
         * @throws BadInputException if the file cannot be read, has errors, or does not fit the memory limit
         */
        public Classifier load(Path file) {
            return BadInputException.guarding(() -> build(RuleFiles.read(file, read)));
        }

        /**
         * Builds a classifier from the text of a rule file.
         *
         * @param text at least one rule
         * @return the classifier, which the caller closes
         * @throws BadInputException if the text has errors, or does not fit the memory limit
         */
        public Classifier parse(String text) {
            return BadInputException.guarding(() -> build(RuleFiles.parse("rules", text, read)));
        }

        private Classifier build(RuleSet parsed) {
            RuleSet rules = defaultAction == null ? parsed : parsed.withDefaultAction(defaultAction);
            return new Classifier(new SharedRules(rules, algorithm, build), List.copyOf(rules.warnings()));
        }
    }
}
