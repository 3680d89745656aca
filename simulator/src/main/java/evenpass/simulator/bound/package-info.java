/** A proof of how far any schedule could raise the least rate, to set results against. */
@NullMarked
package evenpass.simulator.bound;

import org.jspecify.annotations.NullMarked;
