/** Seeded synthetic rule sets with the structure that ClassBench found in real ones. */
@NullMarked
package io.bitcuts.classifier.internal.synth;

import org.jspecify.annotations.NullMarked;
