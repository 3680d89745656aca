/** What a run achieved, and the words that say so. */
@NullMarked
package evenpass.simulator.result;

import org.jspecify.annotations.NullMarked;
