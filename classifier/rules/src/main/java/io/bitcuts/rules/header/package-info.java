/** Packet headers as the words that tables read, and sets of such headers. */
@NullMarked
package io.bitcuts.rules.header;

import org.jspecify.annotations.NullMarked;
