/** What each terminal has been given, what it is owed, and whether it can be served. */
@NullMarked
package evenpass.controller.ledger;

import org.jspecify.annotations.NullMarked;
