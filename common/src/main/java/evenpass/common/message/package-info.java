/** The messages on the control link and their two encodings. docs/protocol.md has the CDDL. */
@NullMarked
package evenpass.common.message;

import org.jspecify.annotations.NullMarked;
