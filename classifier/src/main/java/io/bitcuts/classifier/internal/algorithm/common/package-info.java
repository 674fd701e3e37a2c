/** What the published algorithms share: limits, settings, flat memory, stored rules and cuts on bits. */
@NullMarked
package io.bitcuts.classifier.internal.algorithm.common;

import org.jspecify.annotations.NullMarked;
