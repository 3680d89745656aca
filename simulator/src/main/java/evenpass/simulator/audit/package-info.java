/** Checks a result against its scenario, by the bursts and not by what a controller says. */
@NullMarked
package evenpass.simulator.audit;

import org.jspecify.annotations.NullMarked;
