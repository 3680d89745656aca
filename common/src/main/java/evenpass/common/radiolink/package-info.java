/** The beacons, answers and bursts of the radio link. docs/radio-protocol.md has their layouts. */
@NullMarked
package evenpass.common.radiolink;

import org.jspecify.annotations.NullMarked;
