/** Fills each slot, and checks it against the safety rules. It knows no clock and no network. */
@NullMarked
package evenpass.controller.dispatch;

import org.jspecify.annotations.NullMarked;
