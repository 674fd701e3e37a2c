/** Forests of cuts on key bits, which the poster's groups, DBS and the multibit trie all end as. */
@NullMarked
package io.bitcuts.algorithms.bitforest;

import org.jspecify.annotations.NullMarked;
