/** ClassBench rules, and DPDK's l3fwd-acl files, which add routes to the same syntax. */
@NullMarked
package io.bitcuts.rules.format.classbench;

import org.jspecify.annotations.NullMarked;
