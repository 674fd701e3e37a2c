/** Reads rule files and traces, in every format and as people really save them. */
@NullMarked
package io.bitcuts.classifier.internal.format;

import org.jspecify.annotations.NullMarked;
