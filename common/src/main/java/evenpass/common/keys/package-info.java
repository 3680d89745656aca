/** A party's credential, and the file that holds it. */
@NullMarked
package evenpass.common.keys;

import org.jspecify.annotations.NullMarked;
