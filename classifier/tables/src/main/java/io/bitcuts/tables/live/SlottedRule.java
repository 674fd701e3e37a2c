package io.bitcuts.tables.live;

import io.bitcuts.rules.model.Rule;

/** A rule with the slot that stands for it in verdicts and counters, wherever edits move it. */
record SlottedRule(Rule rule, int slot) {}
