/** The output of iptables-save and ip6tables-save. {@code SaveFile} replays the lines into tables, and
 * {@code RuleParser} reads a rule once a packet can come to it. */
@NullMarked
package io.bitcuts.rules.format.iptables;

import org.jspecify.annotations.NullMarked;
