package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.text.Messages;
import org.jspecify.annotations.Nullable;

/** One list's rules, remarks and edits, in the file's order. */
final class AccessList extends Block {
    final Router router;
    private @Nullable Family family;
    private Dialect dialect;

    /** Whether a show command printed it through a filter such as {@code | include}. */
    boolean filtered;

    /** Rules without a heading. */
    AccessList(Router router) {
        super("", Messages.NO_LINE);
        this.router = router;
        this.dialect = Dialect.UNKNOWN;
    }

    AccessList(Heading heading, int line, Router router) {
        super(heading.name(), line);
        this.router = router;
        this.family = heading.family();
        this.dialect = heading.dialect();
    }

    /** An ASA's list may have a number for its name, and start with a remark that does not show it. */
    void namedAgainBy(Heading heading) {
        if (heading.dialect() == Dialect.ASA) {
            dialect = Dialect.ASA;
            family = null;
        }
    }

    boolean hasHeading() {
        return line != Messages.NO_LINE;
    }

    Dialect dialect() {
        return router.isAsa() ? Dialect.ASA : dialect;
    }

    /** Null if it may hold both IP versions. */
    @Nullable
    Family family() {
        if (router.isAsa() && family != Family.IPV6) {
            return router.anyIsBothVersions() ? null : Family.IPV4;
        }
        return family;
    }
}
