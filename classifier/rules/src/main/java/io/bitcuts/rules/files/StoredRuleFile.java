package io.bitcuts.rules.files;

import io.bitcuts.rules.format.Attachments;
import io.bitcuts.rules.format.Binding;
import io.bitcuts.rules.format.ChainFlow;
import io.bitcuts.rules.format.Format;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.format.acl.AclFile;
import io.bitcuts.rules.format.chains.Firewall;
import io.bitcuts.rules.format.chains.Hook;
import io.bitcuts.rules.format.chains.HookChoice;
import io.bitcuts.rules.format.chains.Route;
import io.bitcuts.rules.format.classbench.ClassBenchFile;
import io.bitcuts.rules.format.ipset.IpsetFile;
import io.bitcuts.rules.format.ipset.Ipsets;
import io.bitcuts.rules.format.iptables.IptablesFile;
import io.bitcuts.rules.format.listing.ListingFile;
import io.bitcuts.rules.format.nftables.NftablesFile;
import io.bitcuts.rules.format.prefixes.PrefixListFile;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.text.Messages;
import io.bitcuts.rules.text.StoredLines;
import io.bitcuts.rules.text.TextLines;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A rule file's text, taken in once so that it may come from a pipe, for as many readings as are needed. */
public final class StoredRuleFile implements AutoCloseable {
    private final String name;
    private final StoredLines lines = new StoredLines();
    private final Bundle attachments;

    /** Takes in some text, and closes it. Whatever the text or the options name, no file is opened for it. */
    public StoredRuleFile(TextLines text) {
        this(text, null);
    }

    private StoredRuleFile(TextLines text, @Nullable Includes disk) {
        this.name = text.name();
        this.attachments = new Bundle(disk);
        try (text) {
            attachments.read(text, lines);
        } catch (RuntimeException refused) {
            lines.close();
            attachments.close();
            throw refused;
        }
    }

    public static StoredRuleFile open(Path file) {
        return new StoredRuleFile(TextLines.open(file), Includes.beside(file));
    }

    public String name() {
        return name;
    }

    public boolean isListing() {
        return ListingFile.recognizes(lines);
    }

    /** The names that {@code --acl} takes for this file. */
    public List<String> lists(ReadOptions options) {
        return !isListing() && format(options) == Format.ACL ? AclFile.names(lines) : List.of();
    }

    /** The interfaces to which a router's configuration applies its {@link #lists}. */
    public List<Binding> bindings() {
        return AclFile.bindings(lines);
    }

    /** Those of INPUT, FORWARD and OUTPUT that have rules or drop by policy. A format without chains has none. */
    public List<String> chainsInUse(ReadOptions options) {
        if (isListing() || !format(options).hasChains()) {
            return List.of();
        }
        return HookChoice.inUse(firewall(options, new RuleCollector(name, format(options)))).stream()
                .map(Hook::name)
                .toList();
    }

    /** The interfaces that the {@link #chainsInUse} may test. */
    public List<String> interfaceNames() {
        return InterfaceNames.of(lines);
    }

    /** Whether the file names an interface, or one that it has included in an earlier reading does. */
    boolean mentions(String interfaceName) {
        return Stream.concat(Stream.of(lines), attachments.texts().stream())
                .anyMatch(text -> InterfaceNames.occurs(interfaceName, text));
    }

    Format format(ReadOptions options) {
        return options.format() != null ? options.format() : Recognizer.formatOf(name, lines);
    }

    RuleSet read(ReadOptions options, @Nullable ChainFlow flow) {
        // A listing names itself, and loads whatever the options say about the file that it came from.
        if (isListing()) {
            return ListingFile.read(name, lines);
        }
        Format format = format(options);
        RuleCollector cautious = new RuleCollector(name, format, true);
        RuleSet rules = read(options, cautious, null);
        boolean again = cautious.droppedEntries() || (flow != null && format.hasChains());
        return again ? read(options, new RuleCollector(name, format), flow) : rules;
    }

    private RuleSet read(ReadOptions options, RuleCollector rules, @Nullable ChainFlow flow) {
        Format format = rules.format();
        if (options.acl() != null && !format.hasNamedLists()) {
            rules.messages().warn(Messages.NO_LINE, "--acl has no effect on the format " + format);
        }
        if (options.chain() != null && !format.hasChains()) {
            rules.messages().warn(Messages.NO_LINE, "--chain has no effect on the format " + format);
        }
        if (options.ipsets() != null && format != Format.IPTABLES && format != Format.IP6TABLES) {
            rules.messages().warn(Messages.NO_LINE, "--ipsets has no effect on the format " + format);
        }
        return switch (format) {
            case CLASSBENCH, L3FWD_ACL -> ClassBenchFile.read(lines, format, rules);
            case ACL -> AclFile.read(lines, options, rules);
            case IPTABLES, IP6TABLES, NFTABLES -> Route.read(firewall(options, rules), options, rules, flow);
            case IPSET -> IpsetFile.read(lines, options.acl(), rules);
            case PREFIX_LIST -> PrefixListFile.read(lines, rules);
        };
    }

    private Firewall firewall(ReadOptions options, RuleCollector rules) {
        if (rules.format() == Format.NFTABLES) {
            return new NftablesFile(lines, attachments, rules);
        }
        Ipsets sets = new Ipsets(rules);
        Attachments.File file = attachments.ipsets(options);
        if (file != null) {
            sets.read(file.name(), file.lines());
        }
        return new IptablesFile(lines, sets, options, rules);
    }

    @Override
    public void close() {
        lines.close();
        attachments.close();
    }
}
