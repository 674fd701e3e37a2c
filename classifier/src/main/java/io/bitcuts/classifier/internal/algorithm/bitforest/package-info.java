/** Forests of cuts on key bits, which the poster's groups, DBS and the multibit trie all end as. */
@NullMarked
package io.bitcuts.classifier.internal.algorithm.bitforest;

import org.jspecify.annotations.NullMarked;
