package io.bitcuts.classifier;

public class BadInputException extends RuntimeException {
    public BadInputException(String message) {}

    public BadInputException(String message, Throwable cause) {}
}
