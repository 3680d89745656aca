/** Takes statuses in, and sends replies and grants out. It knows no transport. */
@NullMarked
package evenpass.controller.session;

import org.jspecify.annotations.NullMarked;
