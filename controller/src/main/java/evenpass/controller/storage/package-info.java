/** What the controller's stored files share: writing in the background, and the version check. */
@NullMarked
package evenpass.controller.storage;

import org.jspecify.annotations.NullMarked;
