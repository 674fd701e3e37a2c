/** What the published algorithms share: limits, settings, flat memory, stored rules and cuts on bits. */
@NullMarked
package io.bitcuts.algorithms.common;

import org.jspecify.annotations.NullMarked;
