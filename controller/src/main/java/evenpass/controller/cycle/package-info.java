/** The controller's duty cycle, which knows no transport: statuses in, frames out on time. */
@NullMarked
package evenpass.controller.cycle;

import org.jspecify.annotations.NullMarked;
