package io.bitcuts.reports.traffic;

import io.bitcuts.reports.page.Labels;
import io.bitcuts.reports.result.Setup;
import io.bitcuts.text.Text;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Names a run by only what tells it from the other runs of its report. A lone run's name is empty. */
final class RunNames {
    private final List<Function<Setup, @Nullable String>> traits;
    private final Function<Setup, @Nullable String> cores;

    RunNames(List<Setup> setups) {
        traits = List.of(
                Labels.ifVaries(setups, Setup::label),
                Labels.ifVaries(setups, Setup::rules),
                Labels.ifVaries(setups, Setup::port),
                Labels.ifVaries(setups, Setup::algorithm),
                Labels.ifVaries(setups, Setup::traffic),
                Labels.ifVaries(setups, setup -> setup.twoWay() ? "both ways" : null));
        cores = Labels.ifVaries(
                setups, setup -> setup.deviceWorkers() == null ? null : Text.count(setup.deviceWorkers(), "core"));
    }

    /** The name that the runs of one sweep over cores share. */
    String series(Setup setup) {
        return Labels.join(traits.stream().map(trait -> trait.apply(setup)).toArray(String[]::new));
    }

    String run(Setup setup) {
        return Labels.join(series(setup), cores.apply(setup));
    }
}
