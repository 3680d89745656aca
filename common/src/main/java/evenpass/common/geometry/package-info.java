/** Places on the Earth, and vectors in the frame that turns with it. */
@NullMarked
package evenpass.common.geometry;

import org.jspecify.annotations.NullMarked;
