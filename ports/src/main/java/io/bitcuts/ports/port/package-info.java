/** Where frames come from and go to. */
@NullMarked
package io.bitcuts.ports.port;

import org.jspecify.annotations.NullMarked;
