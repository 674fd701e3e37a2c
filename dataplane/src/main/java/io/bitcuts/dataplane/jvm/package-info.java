/** The one place where the dataplane reaches into the JVM: for signals, the heap's target and its threads' priorities. */
@NullMarked
package io.bitcuts.dataplane.jvm;

import org.jspecify.annotations.NullMarked;
