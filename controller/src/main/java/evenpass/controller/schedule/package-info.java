/** The extension point for schedulers: what one is told, and what it answers. */
@NullMarked
package evenpass.controller.schedule;

import org.jspecify.annotations.NullMarked;
