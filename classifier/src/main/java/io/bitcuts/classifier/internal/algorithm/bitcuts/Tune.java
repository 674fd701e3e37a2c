package io.bitcuts.classifier.internal.algorithm.bitcuts;

final class Tune {
    static double get(String name, double absent) {
        return Double.parseDouble(System.getProperty("t." + name, "" + absent));
    }
}
