/**
 * Which satellite sees which terminal, when and how well: passes, the SNR forecast and a
 * constellation's assignment.
 */
@NullMarked
package evenpass.controller.visibility;

import org.jspecify.annotations.NullMarked;
