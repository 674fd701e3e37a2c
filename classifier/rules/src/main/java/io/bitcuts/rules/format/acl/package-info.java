/** Router access lists: Cisco IOS and NX-OS, and Arista EOS. */
@NullMarked
package io.bitcuts.rules.format.acl;

import org.jspecify.annotations.NullMarked;
