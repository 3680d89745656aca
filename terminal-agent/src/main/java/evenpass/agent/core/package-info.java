/** Puts one agent together, and runs it on a loop. It is the same in flight and in simulation. */
@NullMarked
package evenpass.agent.core;

import org.jspecify.annotations.NullMarked;
