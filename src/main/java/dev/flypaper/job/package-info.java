/** Internal. From a job file to validated specifications, without Spark. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.job;
