/** Keeps ports working while their links come and go. Start from {@link io.bitcuts.ports.link.LinkWatch}. */
@NullMarked
package io.bitcuts.ports.link;

import org.jspecify.annotations.NullMarked;
