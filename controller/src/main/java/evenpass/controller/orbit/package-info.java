/** Real orbits through Orekit: element files, propagation and the search for passes. */
@NullMarked
package evenpass.controller.orbit;

import org.jspecify.annotations.NullMarked;
