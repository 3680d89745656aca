/** The evenpass command. Only this package prints. */
@NullMarked
package evenpass.simulator.cli;

import org.jspecify.annotations.NullMarked;
