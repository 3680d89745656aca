/** Each terminal's SNR in each slot, from geometry or from a table. */
@NullMarked
package evenpass.controller.forecast;

import org.jspecify.annotations.NullMarked;
