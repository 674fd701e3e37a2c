package io.bitcuts.trafficgen.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.bitcuts.rules.InputException;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogWriter;
import org.jspecify.annotations.Nullable;

/** HdrHistogram's interval log, which its tools read. Values are nanoseconds. */
public final class LatencyLog implements AutoCloseable {
    private static final double NS_PER_MS = 1e6;

    private final PrintStream stream;
    private final HistogramLogWriter writer;

    public LatencyLog(Path file) {
        try {
            stream = new PrintStream(new FileOutputStream(file.toFile()), true, UTF_8);
        } catch (FileNotFoundException failure) {
            throw new InputException("cannot write " + failure.getMessage(), failure);
        }
        long nowMs = System.currentTimeMillis();
        writer = new HistogramLogWriter(stream);
        writer.outputComment("Round trips in nanoseconds from when each frame was due, stamped in software");
        writer.outputLogFormatVersion();
        writer.outputStartTime(nowMs);
        writer.setBaseTime(nowMs);
        writer.outputBaseTime(nowMs);
        writer.outputLegend();
    }

    /** Adds an interval that has just ended. A tag has no commas or spaces. */
    public void write(Interval interval, @Nullable String tag) {
        Histogram histogram = interval.latencies().histogram();
        long nowMs = System.currentTimeMillis();
        histogram.setStartTimeStamp(nowMs - Math.round((double) interval.lengthNs() / NS_PER_MS));
        histogram.setEndTimeStamp(nowMs);
        histogram.setTag(tag);
        writer.outputIntervalHistogram(histogram);
    }

    /** Whether some of the log could not be written. */
    public boolean failed() {
        return stream.checkError();
    }

    @Override
    public void close() {
        stream.close();
    }
}
