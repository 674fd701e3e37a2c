package io.bitcuts.reports.result;

/** One direction's share of a load's counts. Frames that the generator's port took and never sent are still in them. */
public record DirectionCounts(String direction, long sent, long expected, long lost, long leaked) {}
