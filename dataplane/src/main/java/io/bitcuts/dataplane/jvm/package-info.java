/** Keeps the JVM's collector and compilers out of the workers' way. */
@NullMarked
package io.bitcuts.dataplane.jvm;

import org.jspecify.annotations.NullMarked;
