/** A running dataplane as a whole: its start and end, changes to its rules, and what it shows of itself. */
@NullMarked
package io.bitcuts.dataplane.control;

import org.jspecify.annotations.NullMarked;
