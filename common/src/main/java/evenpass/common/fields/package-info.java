/**
 * Reads and writes fields in JSON, where they have names, and in CBOR, where they have positions.
 * It knows no particular message. {@code JsonLine} is for protocols and files of JSON lines.
 */
@NullMarked
package evenpass.common.fields;

import org.jspecify.annotations.NullMarked;
