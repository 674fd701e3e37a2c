/** Seeded synthetic rule sets with the structure that ClassBench found in real ones. */
@NullMarked
package io.bitcuts.rules.synth;

import org.jspecify.annotations.NullMarked;
