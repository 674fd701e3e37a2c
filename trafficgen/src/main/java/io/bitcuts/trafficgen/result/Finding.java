package io.bitcuts.trafficgen.result;

/**
 * A rule whose frames did not get their verdict.
 *
 * @param rule the rule's number from 1, or 0 where the default action or an implied entry decides
 * @param line the rule's line in its file, or 0
 * @param text the rule as written
 * @param action what should have happened
 * @param header one of the headers concerned
 * @param frames how many frames it happened to
 */
public record Finding(int rule, int line, String text, String action, String header, long frames) {}
