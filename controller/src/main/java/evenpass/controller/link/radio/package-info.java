/** The radio link: beacons, open slots, and statuses and answers through the modem itself. */
@NullMarked
package evenpass.controller.link.radio;

import org.jspecify.annotations.NullMarked;
