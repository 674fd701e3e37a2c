package io.bitcuts.rules.format;

/**
 * The lists that a router applies to one interface.
 *
 * @param in the names of those for arriving packets, as {@code --acl} takes them; empty if there are none
 * @param out likewise for leaving packets
 * @param stateful whether the device lets replies through by itself, as an ASA does
 */
public record Binding(String port, String in, String out, boolean stateful) {
    public Binding with(String list, boolean arriving) {
        return new Binding(port, arriving ? joined(in, list) : in, arriving ? out : joined(out, list), stateful);
    }

    private static String joined(String names, String list) {
        return names.isEmpty() || names.equals(list) ? list : names + "," + list;
    }
}
