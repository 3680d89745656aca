/**
 * Reads and writes fields in JSON, where they have names, and in CBOR, where they have positions.
 * It knows no particular message.
 */
@NullMarked
package evenpass.common.fields;

import org.jspecify.annotations.NullMarked;
