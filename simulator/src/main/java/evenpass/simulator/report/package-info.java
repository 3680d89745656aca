/**
 * The HTML reports. The classes here cut a result down to what a chart can show, and the scripts
 * among this package's resources draw it.
 */
@NullMarked
package evenpass.simulator.report;

import org.jspecify.annotations.NullMarked;
