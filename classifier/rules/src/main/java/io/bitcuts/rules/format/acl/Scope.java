package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Tokens;
import java.util.Collection;
import java.util.function.Consumer;

/** What the reading of one rule depends on. */
record Scope(Family family, Dialect dialect, Definitions definitions, Consumer<String> warnings) {
    Router router() {
        return definitions.router();
    }

    boolean isAsa() {
        return dialect == Dialect.ASA;
    }

    void warn(String text) {
        warnings.accept(text);
    }

    void warnIfEmpty(Collection<?> members, ObjectGroup group) {
        if (members.isEmpty()) {
            warn("object group " + Tokens.quote(group.name) + " is empty, so the rule matches nothing");
        }
    }
}
