/** Internal. From a job file to validated specifications, without Spark. */
@NullMarked
package dev.flypaper.job;

import org.jspecify.annotations.NullMarked;
