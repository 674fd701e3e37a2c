package io.bitcuts.classifier;

import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Verdict;

/** What the rules say about one header. It is immutable. */
public final class Match {
    /** In place of a rule's number: the default action decided, or an entry that the file's format implies. */
    public static final int NO_RULE = 0;

    /** In place of a port: the action is to permit or to deny. */
    public static final int NO_PORT = -1;

    private final int verdict;

    Match(int verdict) {
        this.verdict = verdict;
    }

    /**
     * Returns the first rule that matches.
     *
     * @return its position at the time of the lookup, counted from 1, or {@link #NO_RULE}
     */
    public int rule() {
        return Verdict.rule(verdict);
    }

    /**
     * Returns whether the packet may go on.
     *
     * @return true if it is permitted or forwarded, false if it is denied
     */
    public boolean permitted() {
        return permitted(verdict);
    }

    static boolean permitted(int verdict) {
        return Verdict.actionCode(verdict) != Action.DENY_CODE;
    }

    /**
     * Returns the port that an l3fwd-acl route names.
     *
     * @return the port, counted from 0, or {@link #NO_PORT}
     */
    public int forwardPort() {
        return forwardPort(verdict);
    }

    static int forwardPort(int verdict) {
        return Math.max(Verdict.actionCode(verdict) - Action.FIRST_FORWARD_CODE, NO_PORT);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Match match && verdict == match.verdict;
    }

    @Override
    public int hashCode() {
        return verdict;
    }

    /** Returns the action and the rule, for people to read. */
    @Override
    public String toString() {
        return Verdict.action(verdict) + (rule() == NO_RULE ? " by default" : " by rule " + rule());
    }
}
