/** How faults reach people: messages for bad input, and warnings that don't repeat. */
@NullMarked
package evenpass.common.fault;

import org.jspecify.annotations.NullMarked;
