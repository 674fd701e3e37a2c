package io.bitcuts.cli.check;

import io.bitcuts.rules.files.StoredRuleFile;
import io.bitcuts.rules.format.ReadOptions;
import java.util.List;
import java.util.stream.Stream;

/**
 * One list or chain of a file.
 *
 * @param flag the flag that chooses it by its name
 * @param interfaces those that the file tests and the user has not fixed
 * @param readings one for each way that a packet can take through those interfaces and one other
 */
record Part(String flag, String name, List<String> interfaces, List<ReadOptions> readings) {
    private static final String OTHER_INTERFACE = "?";
    private static final int MAX_READINGS = 100;

    /** None if the options leave no choice. */
    static List<Part> of(StoredRuleFile file, ReadOptions options) {
        List<String> lists = options.acl() == null ? file.lists(options) : List.of();
        if (lists.size() > 1) {
            return lists.stream()
                    .map(name -> new Part("--acl", name, List.of(), List.of(options.withAcl(name))))
                    .toList();
        }
        List<String> chains = options.chain() == null ? file.chainsInUse(options) : List.of();
        boolean open = !chains.isEmpty() && options.inInterface() == null && options.outInterface() == null;
        List<String> interfaces = open ? file.interfaceNames() : List.of();
        return chains.size() < 2 && interfaces.isEmpty()
                ? List.of()
                : chains.stream()
                        .map(name -> ofChain(name, options.withChain(name), interfaces))
                        .toList();
    }

    /** With too many ways, the one reading is refused, and asks for the interfaces. */
    private static Part ofChain(String name, ReadOptions options, List<String> interfaces) {
        List<String> any =
                Stream.concat(interfaces.stream(), Stream.of(OTHER_INTERFACE)).toList();
        List<String> ins = name.equals("OUTPUT") ? List.of(OTHER_INTERFACE) : any;
        List<String> outs = name.equals("INPUT") ? List.of(OTHER_INTERFACE) : any;
        if (interfaces.isEmpty() || (long) ins.size() * outs.size() > MAX_READINGS) {
            return new Part("--chain", name, List.of(), List.of(options));
        }
        return new Part(
                "--chain",
                name,
                interfaces,
                ins.stream()
                        .flatMap(in -> outs.stream().map(out -> options.withInterfaces(in, out)))
                        .toList());
    }

    List<String> flags() {
        return List.of(flag, name);
    }
}
