/** What a controller keeps from one run to the next, and how it is stored. */
@NullMarked
package evenpass.controller.state;

import org.jspecify.annotations.NullMarked;
