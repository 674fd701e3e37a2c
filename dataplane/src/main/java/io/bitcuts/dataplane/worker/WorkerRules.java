package io.bitcuts.dataplane.worker;

import io.bitcuts.tables.policy.Policy;

/** A policy, and the greatest {@code Verdict.rule} that it can give. */
public record WorkerRules(Policy policy, int highestRule) {}
