/** The control link of a simulation: real sockets, a real broker, or none at all. */
@NullMarked
package evenpass.simulator.transport;

import org.jspecify.annotations.NullMarked;
