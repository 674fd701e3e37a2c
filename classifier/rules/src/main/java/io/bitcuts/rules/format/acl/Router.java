package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.Binding;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Messages;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What one router's configuration defines. A file may hold those of several. */
final class Router {
    private static final int FIRST_ASA_WITH_ONE_LIST = 9;
    private static final Pattern ASA_VERSION = Pattern.compile("(?:asa|pix|fwsm) version (\\d{1,3})\\..*");

    /** A list of an ASA counts as one of IPv4 here. */
    record ListKey(String name, boolean ipv6) {
        ListKey(Heading heading) {
            this(heading.name(), heading.family() == Family.IPV6);
        }
    }

    final Map<ListKey, AccessList> lists = new HashMap<>();
    final ObjectGroups groups = new ObjectGroups();
    final Map<String, Block> timeRanges = new HashMap<>();
    final Block clock = new Block("clock", Messages.NO_LINE);
    private final Map<String, String> addresses = new HashMap<>();
    private final Map<String, Binding> bindings = new LinkedHashMap<>();
    private String port = "";
    private String interfaceName = "";
    private int asaVersion;

    /** Takes note of a line outside the lists, if rules can depend on it. Says whether it is one that only defines. */
    boolean note(ConfigLine line) {
        switch (line.word(0)) {
            case "asa", "pix", "fwsm" -> {
                Matcher version = ASA_VERSION.matcher(String.join(" ", line.words()));
                asaVersion = version.matches() ? Integer.parseInt(version.group(1)) : asaVersion;
            }
            case "name" -> {
                return Address.resembles(line.word(1)) && addresses.put(line.word(2), line.word(1)) == null;
            }
            case "interface" -> {
                port = String.join("", line.after(1).written());
                interfaceName = "";
            }
            case "line", "control-plane", "management", "system" -> port = "";
            case "access-group" -> {
                if (line.words().size() == 5 && line.word(3).equals("interface")) {
                    bind(line.written().get(4), line.written().get(1), line.word(2), true);
                }
            }
            case "nameif" -> interfaceName = line.word(1);
            case "ip", "ipv4", "ipv6" -> {
                ConfigLine rest = line.after(line.word(1).equals("port") ? 2 : 1);
                if (Keywords.among(rest.word(0), "access-group traffic-filter")
                        && rest.words().size() == 3
                        && !port.isEmpty()) {
                    bind(port, rest.written().get(1), rest.word(2), false);
                }
                if (line.startsWith("ip address") && !interfaceName.isEmpty()) {
                    addresses.put("interface " + interfaceName, addresses.getOrDefault(line.word(2), line.word(2)));
                }
            }
            case "clock" -> {
                return Keywords.among(line.word(1), "timezone summer-time") && clock.lines.add(line.asRule());
            }
            case "no" ->
                clock.lines.removeIf(setting -> line.word(1).equals("clock")
                        && ConfigLine.of(setting.line(), setting.text()).word(1).equals(line.word(2)));
            default -> {
                // No rule depends on any other command.
            }
        }
        return false;
    }

    private void bind(String where, String list, String direction, boolean stateful) {
        Binding before = bindings.getOrDefault(where, new Binding(where, "", "", stateful));
        bindings.put(where, before.with(list, direction.startsWith("in")));
    }

    Collection<Binding> bindings() {
        return bindings.values();
    }

    /** The address that an ASA's {@code name} command gives to a word, or else the word. */
    String address(String word) {
        return addresses.getOrDefault(word, word);
    }

    Address addressOfInterface(String name) {
        String address = addresses.getOrDefault("interface " + Tokens.lower(name), "");
        if (!Address.resembles(address)) {
            throw new InputException("the file gives no fixed address for the interface " + Tokens.quote(name));
        }
        return Address.parse(address);
    }

    boolean isAsa() {
        return asaVersion > 0;
    }

    boolean anyIsBothVersions() {
        return asaVersion >= FIRST_ASA_WITH_ONE_LIST;
    }
}
