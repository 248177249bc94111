/** Internal. Files, folders and locks on any file system that Hadoop serves. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.io;
