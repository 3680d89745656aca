/** What the radios and the receiver can do: rates, power steps and margins. */
@NullMarked
package evenpass.controller.modem;

import org.jspecify.annotations.NullMarked;
