/** The agent's end of the radio link: which beacons to trust, and what follows from one. */
@NullMarked
package evenpass.agent.link.radio;

import org.jspecify.annotations.NullMarked;
