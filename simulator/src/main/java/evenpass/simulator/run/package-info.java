/** Runs a scenario: as a plan alone, or with a controller and a fleet of agents. */
@NullMarked
package evenpass.simulator.run;

import org.jspecify.annotations.NullMarked;
