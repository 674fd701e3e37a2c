/** Rules that change while packets are being decided. */
@NullMarked
package io.bitcuts.tables.live;

import org.jspecify.annotations.NullMarked;
