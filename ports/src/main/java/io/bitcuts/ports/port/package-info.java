/** Where frames come from and go to. Internal to BitCuts. */
@NullMarked
package io.bitcuts.ports.port;

import org.jspecify.annotations.NullMarked;
