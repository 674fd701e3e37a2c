/** Router access lists: Cisco IOS and NX-OS, and Arista EOS. */
@NullMarked
package io.bitcuts.classifier.internal.format.acl;

import org.jspecify.annotations.NullMarked;
