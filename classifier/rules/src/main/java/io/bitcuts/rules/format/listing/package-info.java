/** Our own format, which can hold any rule set exactly, whatever mix of syntaxes edits have made of it. */
@NullMarked
package io.bitcuts.rules.format.listing;

import org.jspecify.annotations.NullMarked;
