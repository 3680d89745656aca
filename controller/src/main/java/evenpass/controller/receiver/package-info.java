/** The extension point for the receiver: what it is told to expect, and what it reports. */
@NullMarked
package evenpass.controller.receiver;

import org.jspecify.annotations.NullMarked;
