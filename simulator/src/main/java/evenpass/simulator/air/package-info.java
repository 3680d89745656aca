/** What is hardware in the field: the radios, the air and the receiver. */
@NullMarked
package evenpass.simulator.air;

import org.jspecify.annotations.NullMarked;
