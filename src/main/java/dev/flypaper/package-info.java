/** The public entry: {@link dev.flypaper.Flypaper} runs a job on your own SparkSession. With {@code dev.flypaper.api}, this is the whole public API; every other package is internal and may change in any release. */
@org.jspecify.annotations.NullMarked
package dev.flypaper;
