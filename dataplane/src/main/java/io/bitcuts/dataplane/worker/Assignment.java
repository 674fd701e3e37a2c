package io.bitcuts.dataplane.worker;

import io.bitcuts.classifier.internal.policy.Policy;
import org.jspecify.annotations.Nullable;

/** The rules that a worker judges by, and where it counts their matches, if it does. */
record Assignment(Policy policy, @Nullable RuleTally tally) {}
