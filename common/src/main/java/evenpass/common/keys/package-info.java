/** A party's credential, the file that holds it, and its use with a broker. */
@NullMarked
package evenpass.common.keys;

import org.jspecify.annotations.NullMarked;
