/**
 * What the processes of a sharded simulation tell each other through the broker, since they can't
 * share the air.
 */
@NullMarked
package evenpass.simulator.shard;

import org.jspecify.annotations.NullMarked;
