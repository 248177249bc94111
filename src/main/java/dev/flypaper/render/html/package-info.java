/** Internal. The report as one HTML file. */
@org.jspecify.annotations.NullMarked
package dev.flypaper.render.html;
