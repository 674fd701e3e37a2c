/** Reads a rule file of any format. {@code RuleFiles} recognises the format and calls its reader. */
@NullMarked
package io.bitcuts.rules.files;

import org.jspecify.annotations.NullMarked;
