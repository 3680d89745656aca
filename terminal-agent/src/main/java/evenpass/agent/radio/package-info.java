/** The extension point for radios. */
@NullMarked
package evenpass.agent.radio;

import org.jspecify.annotations.NullMarked;
