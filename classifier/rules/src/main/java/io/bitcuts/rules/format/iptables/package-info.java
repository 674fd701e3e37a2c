/** The output of iptables-save and ip6tables-save, flattened from one chain of the filter table. */
@NullMarked
package io.bitcuts.rules.format.iptables;

import org.jspecify.annotations.NullMarked;
