/** The truth that only the simulator knows: errors, fades, bad links and unruly terminals. */
@NullMarked
package evenpass.simulator.field;

import org.jspecify.annotations.NullMarked;
