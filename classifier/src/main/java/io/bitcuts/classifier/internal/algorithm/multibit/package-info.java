/** The engine of "Multibit Tries Packet Classification with Deep Reinforcement Learning": its trees and their trie. */
@NullMarked
package io.bitcuts.classifier.internal.algorithm.multibit;

import org.jspecify.annotations.NullMarked;
