package io.bitcuts.rules.model;

/** One rule as its author wrote it, at a line counted from 1. Its conditions live in {@link Entry entries}. */
public record Rule(int line, String text) {}
