/** The result files, apart from the HTML report. */
@NullMarked
package evenpass.simulator.output;

import org.jspecify.annotations.NullMarked;
