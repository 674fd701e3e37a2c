package io.bitcuts.rules.model;

/** A deciding rule and its action, packed in a non-negative int so that the packet path needs no object. */
public final class Verdict {
    /** In place of a rule number: the default action or an implied entry decided. */
    public static final int NO_RULE = 0;

    /** Added to an action's code, the verdict of a frame that no rule was asked about. It counts on no rule. */
    public static final int UNCOUNTED = -1 << Action.CODE_BITS;

    public static final int MAX_RULE = Integer.MAX_VALUE >> Action.CODE_BITS;

    private Verdict() {}

    public static int of(int rule, Action action) {
        if (rule < NO_RULE || rule > MAX_RULE) {
            throw new IllegalArgumentException("rule number " + rule + " is out of range");
        }
        return rule << Action.CODE_BITS | action.code();
    }

    /** The rule's number, counted from 1. */
    public static int rule(int verdict) {
        return verdict >>> Action.CODE_BITS;
    }

    public static int actionCode(int verdict) {
        return verdict & ((1 << Action.CODE_BITS) - 1);
    }

    public static Action action(int verdict) {
        return new Action(actionCode(verdict));
    }
}
