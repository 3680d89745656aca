/** Runs a scheduler ahead of time, on a thread of its own. */
@NullMarked
package evenpass.controller.plan;

import org.jspecify.annotations.NullMarked;
