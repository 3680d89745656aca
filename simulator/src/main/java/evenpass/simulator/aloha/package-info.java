/**
 * Slotted ALOHA and CRDSA, the random access that scheduling is compared with. They differ only in
 * whether a decoded packet is cancelled from its other slots. See docs/random-access.md.
 */
@NullMarked
package evenpass.simulator.aloha;

import org.jspecify.annotations.NullMarked;
