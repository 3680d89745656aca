/**
 * The ground's program, {@code evenpass collect}, which stores each message that the satellites
 * publish once.
 */
@NullMarked
package evenpass.simulator.collect;

import org.jspecify.annotations.NullMarked;
