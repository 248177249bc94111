/** Internal. Files on any file system that Hadoop serves, and objects on their way between machines. */
@NullMarked
package dev.flypaper.storage;

import org.jspecify.annotations.NullMarked;
