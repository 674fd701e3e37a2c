package io.bitcuts.reports.result;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** What kept a load from going faster or from getting through. */
public enum Limit {
    /** The rate was held, and nothing was lost. */
    NONE,
    /** The generator could not send or receive any faster. The device may be able to do more. */
    GENERATOR,
    /** The port took no more frames: the line was full or down, or the device behind a lossless link held it back. */
    LINK,
    /** Frames were lost. */
    DEVICE;

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
