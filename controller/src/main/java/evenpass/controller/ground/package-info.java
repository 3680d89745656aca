/**
 * Takes the inbox's messages to the ground, and keeps each until the collector has stored it. It
 * begins at {@link evenpass.controller.ground.GroundForwarder}, and has no thread or socket of its
 * own.
 */
@NullMarked
package evenpass.controller.ground;

import org.jspecify.annotations.NullMarked;
