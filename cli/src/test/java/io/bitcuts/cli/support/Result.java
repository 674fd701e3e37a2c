package io.bitcuts.cli.support;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.text.Json;
import java.io.IOException;

/** How a command ended and what it printed. */
public record Result(int status, String out, String err) {
    public Result expect(int expectedStatus) {
        assertThat(status).as("exit status; output:%n%s%n%s", out, err).isEqualTo(expectedStatus);
        return this;
    }

    public JsonNode json() {
        try {
            return Json.MAPPER.readTree(out);
        } catch (IOException failure) {
            throw new AssertionError("not JSON: " + out, failure);
        }
    }
}
