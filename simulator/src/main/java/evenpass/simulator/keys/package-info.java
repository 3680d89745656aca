/** Issues credentials, and writes what a broker needs to enforce them. */
@NullMarked
package evenpass.simulator.keys;

import org.jspecify.annotations.NullMarked;
