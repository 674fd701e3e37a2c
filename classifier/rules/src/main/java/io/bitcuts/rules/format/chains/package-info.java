/** The model of netfilter that the iptables and nftables readers share. A reader makes {@code Chain}s, whose rules it
 * reads on demand into a {@code RuleDraft}. {@code Route} picks the base chains on a packet's way, {@code Program}
 * keeps the rules that can change a verdict, and {@code Flattener} makes one first-match list of them. */
@NullMarked
package io.bitcuts.rules.format.chains;

import org.jspecify.annotations.NullMarked;
