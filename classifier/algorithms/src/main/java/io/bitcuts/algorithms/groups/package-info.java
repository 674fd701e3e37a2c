/** BitCuts as its 2015 poster has it: a tree for each group of order-independent rules. */
@NullMarked
package io.bitcuts.algorithms.groups;

import org.jspecify.annotations.NullMarked;
