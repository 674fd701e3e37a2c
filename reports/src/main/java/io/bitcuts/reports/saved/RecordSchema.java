package io.bitcuts.reports.saved;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.rules.InputException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Checks JSON against a record's declaration, nullness included. Jackson alone would read a missing number as 0 and a
 * missing list as null, and a damaged file would then give a false report.
 */
final class RecordSchema {
    private RecordSchema() {}

    static void check(JsonNode value, Class<?> type) {
        check(value, type, "");
    }

    private static void check(JsonNode value, Type type, String path) {
        if (type instanceof ParameterizedType container) {
            boolean list = container.getRawType() == List.class;
            require(list ? value.isArray() : value.isObject(), value, path, list ? "a list" : "an object");
            Type[] arguments = container.getActualTypeArguments();
            int index = 0;
            for (JsonNode element : value) {
                check(element, arguments[arguments.length - 1], path + "[" + index++ + "]");
            }
        } else if (type instanceof Class<?> plain && plain.isRecord()) {
            require(value.isObject(), value, path, "an object");
            for (RecordComponent component : plain.getRecordComponents()) {
                String name = component.getName();
                if (value.hasNonNull(name) || !component.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
                    check(value.path(name), component.getGenericType(), path.isEmpty() ? name : path + "." + name);
                }
            }
        } else if (type instanceof Class<?> plain && plain != Object.class) {
            checkScalar(value, plain, path);
        }
    }

    private static void checkScalar(JsonNode value, Class<?> type, String path) {
        if (type == String.class) {
            require(value.isTextual(), value, path, "a string");
        } else if (type == boolean.class || type == Boolean.class) {
            require(value.isBoolean(), value, path, "true or false");
        } else if (type.isEnum()) {
            List<String> names =
                    Arrays.stream(type.getEnumConstants()).map(String::valueOf).toList();
            require(names.contains(value.asText()), value, path, "one of " + names);
        } else if (type == double.class || type == Double.class) {
            require(value.isNumber() && Double.isFinite(value.doubleValue()), value, path, "a number");
        } else {
            boolean fits =
                    type == int.class || type == Integer.class ? value.canConvertToInt() : value.canConvertToLong();
            require(fits && value.canConvertToExactIntegral(), value, path, "a whole number");
        }
    }

    private static void require(boolean holds, JsonNode value, String path, String wanted) {
        if (!holds) {
            throw new InputException(path + (value.isMissingNode() ? " is missing" : " is not " + wanted));
        }
    }
}
