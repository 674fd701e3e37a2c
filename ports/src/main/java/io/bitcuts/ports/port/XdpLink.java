package io.bitcuts.ports.port;

/**
 * What holds an XDP program on an interface. The program stays for as long as any process has such a descriptor open.
 *
 * @param generic whether it is attached in the generic mode
 */
public record XdpLink(String interfaceName, boolean generic, int descriptor) {}
