package io.bitcuts.reports.traffic;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.bitcuts.reports.page.Csv;
import io.bitcuts.reports.page.Host;
import io.bitcuts.reports.page.Page;
import io.bitcuts.reports.page.Report;
import io.bitcuts.reports.result.LoadResult;
import io.bitcuts.reports.result.Rfc2544Result;
import java.util.List;
import java.util.stream.Stream;

/** Any number of the generator's loads and RFC 2544 tests. */
public record TrafficReport(List<Host> hosts, List<LoadResult> loads, List<Rfc2544Result> rfc2544) implements Report {
    public static final String KIND = "trafficgen-merged";
    public static final String LOAD_KIND = "trafficgen";
    public static final String RFC_2544_KIND = "rfc2544";

    /** One result, whose keys stand at the top of the JSON object. */
    record Single(List<Host> hosts, @JsonUnwrapped Object result) implements Report {
        @Override
        public String kind() {
            return result instanceof LoadResult ? LOAD_KIND : RFC_2544_KIND;
        }

        @Override
        public Page page() {
            return listed().page();
        }

        @Override
        public Csv csv() {
            return listed().csv();
        }

        private TrafficReport listed() {
            return result instanceof LoadResult load
                    ? new TrafficReport(hosts, List.of(load), List.of())
                    : new TrafficReport(hosts, List.of(), List.of((Rfc2544Result) result));
        }
    }

    public static Report of(LoadResult load) {
        return new Single(List.of(Host.current()), load);
    }

    public static Report of(Rfc2544Result tests) {
        return new Single(List.of(Host.current()), tests);
    }

    /** What the page of a sweep shows of its RFC 2544 tests. */
    public List<Page.Section> searchSections() {
        return new TrafficPage(this).searchSections();
    }

    List<DeviceResult> outcomes() {
        Stream<DeviceResult> searches =
                rfc2544.stream().flatMap(tests -> tests.sizes().stream().map(size -> DeviceResult.of(tests, size)));
        return Stream.concat(loads.stream().map(DeviceResult::of), searches).toList();
    }

    @Override
    public String kind() {
        return KIND;
    }

    @Override
    public Page page() {
        return new TrafficPage(this).page();
    }

    @Override
    public Csv csv() {
        return Csv.of("""
                setup.rules setup.port setup.algorithm setup.traffic setup.deviceWorkers test size frameBytes askedMpps
                handledMpps handledGbpsL1 handledGbpsL2 linePercent lossPercent sent expected lost leaked limitedBy
                latencyNs.min latencyNs.p50 latencyNs.p99 latencyNs.p999 latencyNs.max backToBackFrames
                setup.label transitNs.mean transitNs.p50 transitNs.p99 transitNs.max setup.bothWays
                connections.opened connections.perSecond""", outcomes());
    }
}
