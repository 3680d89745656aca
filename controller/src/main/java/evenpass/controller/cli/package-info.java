/** The controller as a program. */
@NullMarked
package evenpass.controller.cli;

import org.jspecify.annotations.NullMarked;
