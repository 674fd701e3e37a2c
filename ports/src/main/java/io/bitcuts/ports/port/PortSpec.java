package io.bitcuts.ports.port;

import io.bitcuts.rules.InputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A port as users write it: {@code KIND:TARGET,name=value,flag}. */
public record PortSpec(PortKind kind, String arguments) {
    public static PortSpec parse(String text) {
        int colon = text.indexOf(':');
        if (colon < 0 || colon == text.length() - 1) {
            throw new InputException("port '" + text + "': write KIND:TARGET, as in ring:/dev/shm/link");
        }
        return new PortSpec(PortKind.named(text.substring(0, colon)), text.substring(colon + 1));
    }

    /** The arguments up to the first comma. */
    public String target() {
        return parts().getFirst();
    }

    /** The options after the target; a flag has the empty value. Refuses a name that is not among the known ones. */
    public Options options(String... known) {
        List<String> parts = parts();
        return options(parts.subList(1, parts.size()), List.of(known));
    }

    /** As {@link #options(String...)}, for a kind without a target. */
    public Options onlyOptions(String... known) {
        return options(parts(), List.of(known));
    }

    private Options options(List<String> parts, List<String> known) {
        Map<String, String> values = new LinkedHashMap<>();
        for (String part : parts) {
            String[] pair = part.split("=", 2);
            if (!known.contains(pair[0])) {
                throw error("unknown option '" + pair[0] + "'; it takes "
                        + (known.isEmpty() ? "none" : String.join(", ", known)));
            }
            if (values.put(pair[0], pair.length == 2 ? pair[1] : "") != null) {
                throw error("'" + pair[0] + "' is given twice");
            }
        }
        return new Options(this, values);
    }

    private List<String> parts() {
        return new ArrayList<>(List.of(arguments.split(",", -1)));
    }

    public InputException error(String cause) {
        return new InputException("port " + this + ": " + cause);
    }

    @Override
    public String toString() {
        return kind + ":" + arguments;
    }

    /** A port's options by name. */
    public record Options(PortSpec spec, Map<String, String> values) {
        public boolean has(String name) {
            return values.containsKey(name);
        }

        public Optional<String> text(String name) {
            return Optional.ofNullable(values.get(name));
        }

        public int number(String name, int least, int most, int absent) {
            String text = values.get(name);
            if (text == null) {
                return absent;
            }
            if (!text.matches("[0-9]{1,10}") || Long.parseLong(text) < least || Long.parseLong(text) > most) {
                throw spec.error(name + " must be a number from " + least + " to " + most + ", not '" + text + "'");
            }
            return Integer.parseInt(text);
        }
    }
}
