/** Internal. Files, folders and locks on any file system that Hadoop serves. */
@NullMarked
package dev.flypaper.io;

import org.jspecify.annotations.NullMarked;
