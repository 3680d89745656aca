/** Turns schedules into frames of grants, and holds every schedule to the safety rules. */
@NullMarked
package evenpass.controller.frame;

import org.jspecify.annotations.NullMarked;
