/** Where frames come from and go to. Internal to BitCuts. */
@NullMarked
package io.bitcuts.dataplane.port;

import org.jspecify.annotations.NullMarked;
