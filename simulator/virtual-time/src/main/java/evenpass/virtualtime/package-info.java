/** Simulated time, for the simulator and for the tests of the controller and the agent. */
@NullMarked
package evenpass.virtualtime;

import org.jspecify.annotations.NullMarked;
