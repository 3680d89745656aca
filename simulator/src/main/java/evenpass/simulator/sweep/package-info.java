/** Plans every built-in scheduler at every N_SIC, as the paper's figures do. */
@NullMarked
package evenpass.simulator.sweep;

import org.jspecify.annotations.NullMarked;
