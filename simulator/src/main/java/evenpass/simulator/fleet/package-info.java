/** The simulated terminals, each with a real agent, a radio, a control link and a clock. */
@NullMarked
package evenpass.simulator.fleet;

import org.jspecify.annotations.NullMarked;
