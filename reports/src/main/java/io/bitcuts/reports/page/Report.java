package io.bitcuts.reports.page;

/** The results of one command. An implementation is a record, whose components are its JSON keys. */
public interface Report {
    /** The value of the JSON key {@code kind}. */
    String kind();

    /** What the terminal and the HTML page show. */
    Page page();

    Csv csv();
}
