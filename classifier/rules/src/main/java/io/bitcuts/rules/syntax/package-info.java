/** The words that rule formats share: numbers, addresses, ports and protocols. Errors here name no place. */
@NullMarked
package io.bitcuts.rules.syntax;

import org.jspecify.annotations.NullMarked;
