/** Orbital elements, their file formats, and their propagation. */
@NullMarked
package evenpass.controller.orbit;

import org.jspecify.annotations.NullMarked;
