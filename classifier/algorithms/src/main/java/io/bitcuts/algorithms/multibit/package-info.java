/** The engine of "Multibit Tries Packet Classification with Deep Reinforcement Learning": its trees and their trie. */
@NullMarked
package io.bitcuts.algorithms.multibit;

import org.jspecify.annotations.NullMarked;
