package io.bitcuts.dataplane.worker;

import io.bitcuts.tables.policy.Policy;
import org.jspecify.annotations.Nullable;

/** The rules that a worker classifies by, and where it counts their matches, if it does. */
public record Assignment(Policy policy, @Nullable WorkerRuleCounters ruleCounters) {}
