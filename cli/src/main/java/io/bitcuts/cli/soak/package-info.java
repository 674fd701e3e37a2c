/** The soak benchmark, which checks every frame's verdict while the rules change. */
@NullMarked
package io.bitcuts.cli.soak;

import org.jspecify.annotations.NullMarked;
