/**
 * The control messages with the fields that were added after their exported records were released.
 */
@NullMarked
package evenpass.common.wire;

import org.jspecify.annotations.NullMarked;
