/** Loads and changes the running rules: it builds, saves, and only then tells the workers. */
@NullMarked
package io.bitcuts.dataplane.rules;

import org.jspecify.annotations.NullMarked;
