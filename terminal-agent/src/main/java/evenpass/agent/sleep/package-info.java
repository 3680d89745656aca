/** When an agent is awake: its appointments, the file that keeps them, and its calls. */
@NullMarked
package evenpass.agent.sleep;

import org.jspecify.annotations.NullMarked;
