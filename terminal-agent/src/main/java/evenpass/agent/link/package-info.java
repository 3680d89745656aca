/** The agent's way to its controller. Each transport has a package below this one. */
@NullMarked
package evenpass.agent.link;

import org.jspecify.annotations.NullMarked;
