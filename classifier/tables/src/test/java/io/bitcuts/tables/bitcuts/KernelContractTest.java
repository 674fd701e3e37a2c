package io.bitcuts.tables.bitcuts;

import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.TableBuilder;
import io.bitcuts.tables.table.TableContract;
import java.util.Map;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(Kernel.class)
class KernelContractTest extends TableContract {
    @Parameter
    Kernel kernel;

    @Override
    protected TableBuilder builder() {
        return new BitCutsBuilder();
    }

    @Override
    protected BuildOptions options() {
        return BuildOptions.DEFAULTS.withSettings(Map.of(Kernel.SETTING, kernel.toString()));
    }

    @Override
    protected int seeds() {
        return 30;
    }
}
