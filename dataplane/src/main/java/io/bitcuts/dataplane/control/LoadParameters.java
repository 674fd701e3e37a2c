package io.bitcuts.dataplane.control;

import io.bitcuts.rules.format.Format;
import io.bitcuts.rules.format.ReadOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** {@link ReadOptions} as query parameters, which are named as the flags are. */
final class LoadParameters {
    static final List<String> NAMES =
            List.of("format", "acl", "chain", "in-interface", "out-interface", "assume-state");

    private LoadParameters() {}

    static ReadOptions read(Map<String, String> query) {
        String format = query.get("format");
        return new ReadOptions(
                format == null ? null : Format.named(format),
                query.get("acl"),
                query.get("chain"),
                query.get("in-interface"),
                query.get("out-interface"),
                query.get("assume-state"),
                null);
    }

    static Map<String, String> write(ReadOptions options) {
        var values = new ArrayList<>(Arrays.asList(
                options.format(),
                options.acl(),
                options.chain(),
                options.inInterface(),
                options.outInterface(),
                options.assumeState()));
        Map<String, String> query = new LinkedHashMap<>();
        for (int index = 0; index < NAMES.size(); index++) {
            if (values.get(index) != null) {
                query.put(NAMES.get(index), String.valueOf(values.get(index)));
            }
        }
        return query;
    }
}
