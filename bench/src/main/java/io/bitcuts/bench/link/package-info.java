/** Links between a dataplane and a generator on one host, which no other program sees. */
@NullMarked
package io.bitcuts.bench.link;

import org.jspecify.annotations.NullMarked;
