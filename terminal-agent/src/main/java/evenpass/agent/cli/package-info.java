/** The agent as a program. */
@NullMarked
package evenpass.agent.cli;

import org.jspecify.annotations.NullMarked;
