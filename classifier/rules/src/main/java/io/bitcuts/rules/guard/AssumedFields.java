package io.bitcuts.rules.guard;

import java.util.EnumMap;
import java.util.Map;

/**
 * The same fields for every packet of a burst. Unless given, they are those of the first packet of a connection that
 * comes now, untagged, with a TTL of 64 and the least length.
 */
public record AssumedFields(Map<Field, Long> given) implements PacketFields {
    public static final AssumedFields DEFAULTS = new AssumedFields(Map.of());

    private static final long USUAL_TTL = 64;

    public AssumedFields with(Field field, long value) {
        Map<Field, Long> next = new EnumMap<>(Field.class);
        next.putAll(given);
        next.put(field, value);
        return new AssumedFields(next);
    }

    @Override
    public long get(int index, Field field) {
        Long value = given.get(field);
        if (value != null) {
            return value;
        }
        return switch (field) {
            case TTL -> USUAL_TTL;
            case LENGTH, NEXT_HEADER -> AS_KEY_IMPLIES;
            case VLAN -> Field.UNTAGGED;
            case ROUTING_TYPE -> Field.NO_ROUTING_HEADER;
            case STATE -> ConnectionState.NEW.ordinal();
            case EPOCH_SECOND -> System.currentTimeMillis() / 1000;
            case SECOND_OF_WEEK, DAY_OF_MONTH -> field.at(get(index, Field.EPOCH_SECOND));
            default -> 0;
        };
    }

    @Override
    public long clockNs() {
        return 0;
    }

    @Override
    public boolean areReal() {
        return false;
    }
}
