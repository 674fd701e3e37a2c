/** What every classification algorithm offers. */
@NullMarked
package io.bitcuts.classifier.internal.table;

import org.jspecify.annotations.NullMarked;
