/** Routers' access lists: Cisco IOS, IOS XR, NX-OS and ASA, and Arista EOS. Start from {@code AclFile}.
 * {@code ConfigScanner} finds the lists and their definitions, {@code Sequencer} replays the edits of the chosen one, and
 * {@code AclRule} reads each rule that remains. */
@NullMarked
package io.bitcuts.rules.format.acl;

import org.jspecify.annotations.NullMarked;
