/** The clock and the one thread that drive a controller or an agent. */
@NullMarked
package evenpass.common.time;

import org.jspecify.annotations.NullMarked;
