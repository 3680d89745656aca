/** The scenario file and the files that it names. */
@NullMarked
package evenpass.controller.scenario;

import org.jspecify.annotations.NullMarked;
