/** The output of {@code ipset save}: as the sets of an iptables file, or as a block list. */
@NullMarked
package io.bitcuts.rules.format.ipset;

import org.jspecify.annotations.NullMarked;
