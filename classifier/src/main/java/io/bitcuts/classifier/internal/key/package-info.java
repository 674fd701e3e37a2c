/** Packet headers as the words that tables read, and sets of such headers. */
@NullMarked
package io.bitcuts.classifier.internal.key;

import org.jspecify.annotations.NullMarked;
