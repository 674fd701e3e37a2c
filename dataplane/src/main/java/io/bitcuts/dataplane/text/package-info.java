/** Quantities and JSON as users and their scripts write and read them. Internal to BitCuts. */
@NullMarked
package io.bitcuts.dataplane.text;

import org.jspecify.annotations.NullMarked;
