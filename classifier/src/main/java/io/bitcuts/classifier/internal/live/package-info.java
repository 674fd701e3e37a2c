/** Rules that change while packets are being decided. */
@NullMarked
package io.bitcuts.classifier.internal.live;

import org.jspecify.annotations.NullMarked;
