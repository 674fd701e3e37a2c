/** What the tables that update in place share: a pool of words, lists kept in match order, and ids. */
@NullMarked
package io.bitcuts.algorithms.updatable;

import org.jspecify.annotations.NullMarked;
