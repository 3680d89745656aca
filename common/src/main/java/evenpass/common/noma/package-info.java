/** The rates that successive interference cancellation (SIC) achieves in one slot. */
@NullMarked
package evenpass.common.noma;

import org.jspecify.annotations.NullMarked;
