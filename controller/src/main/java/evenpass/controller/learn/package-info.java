/** What the controller learns from the receiver's outcomes. */
@NullMarked
package evenpass.controller.learn;

import org.jspecify.annotations.NullMarked;
