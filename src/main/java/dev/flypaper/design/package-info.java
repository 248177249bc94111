/** Internal. The design matrix under every model, and the check that its columns are independent. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.design;
