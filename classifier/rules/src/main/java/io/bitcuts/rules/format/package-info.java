/** What the readers of all formats share. Each format has a package below this one. */
@NullMarked
package io.bitcuts.rules.format;

import org.jspecify.annotations.NullMarked;
