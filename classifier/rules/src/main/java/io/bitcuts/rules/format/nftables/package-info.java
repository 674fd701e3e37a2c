/** nftables.conf and the output of {@code nft list ruleset}. {@code Script} makes statements of the text,
 * {@code Ruleset} replays them into tables, and {@code RuleReader} reads a rule once a packet can come to it. */
@NullMarked
package io.bitcuts.rules.format.nftables;

import org.jspecify.annotations.NullMarked;
