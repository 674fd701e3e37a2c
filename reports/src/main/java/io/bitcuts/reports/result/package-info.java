/** What the generator measured, as it is printed with {@code --json}, saved and read again. */
@NullMarked
package io.bitcuts.reports.result;

import org.jspecify.annotations.NullMarked;
