/** The agent, for embedding in another program. */
@NullMarked
package evenpass.agent;

import org.jspecify.annotations.NullMarked;
