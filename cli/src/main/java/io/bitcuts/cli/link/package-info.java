/** Links between a dataplane and a generator on one host, which no other program sees. */
@NullMarked
package io.bitcuts.cli.link;

import org.jspecify.annotations.NullMarked;
