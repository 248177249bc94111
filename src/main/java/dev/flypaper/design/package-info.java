/** Internal. The design matrix under every model, and the check that its columns are independent. */
@NullMarked
package dev.flypaper.design;

import org.jspecify.annotations.NullMarked;
