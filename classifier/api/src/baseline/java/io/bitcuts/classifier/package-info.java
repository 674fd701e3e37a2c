/**
 * The public API of release 1.0.0, as declarations without code. The build compiles them and has japicmp compare the
 * present API with the result. They record what was released, so they never change.
 */
package io.bitcuts.classifier;
