/** The controller, for embedding in another program. */
@NullMarked
package evenpass.controller;

import org.jspecify.annotations.NullMarked;
