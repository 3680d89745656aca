/** The clocks and threads that a run is driven by, in real or in simulated time. */
@NullMarked
package evenpass.simulator.time;

import org.jspecify.annotations.NullMarked;
