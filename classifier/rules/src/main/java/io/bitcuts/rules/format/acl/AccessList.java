package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Rule;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One list's lines, not yet read: only the chosen list has to be one that we can honour.
 *
 * @param family null for lines without a heading
 * @param ios whether the heading is one that only Cisco IOS writes
 */
record AccessList(String name, @Nullable Family family, boolean ios, int line, List<Rule> lines, List<Fault> faults) {
    /** Something wrong with the list's place in the file. */
    record Fault(int line, String cause) {}

    AccessList(String name, @Nullable Family family, boolean ios, int line) {
        this(name, family, ios, line, new ArrayList<>(), new ArrayList<>());
    }
}
