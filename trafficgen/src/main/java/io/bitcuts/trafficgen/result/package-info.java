/** What the generator measured, as it is printed with {@code --json}, saved and read again. */
@NullMarked
package io.bitcuts.trafficgen.result;

import org.jspecify.annotations.NullMarked;
