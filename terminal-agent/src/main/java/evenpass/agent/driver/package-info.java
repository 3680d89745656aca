/** The radios that come with the agent. */
@NullMarked
package evenpass.agent.driver;

import org.jspecify.annotations.NullMarked;
