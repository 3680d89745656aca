/** Drives a radio that may fail or hang, and keeps its bursts within the power limit. */
@NullMarked
package evenpass.agent.transmit;

import org.jspecify.annotations.NullMarked;
