/**
 * What the controller knows about each terminal: its context, the ledger and the channel estimates.
 */
@NullMarked
package evenpass.controller.fleet;

import org.jspecify.annotations.NullMarked;
