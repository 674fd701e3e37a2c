package io.bitcuts.ports.port;

/** Marks a port queue whose frames come from a capture, where an IP length of 0 is a sign of offload and no fault. */
public interface CaptureSource {}
