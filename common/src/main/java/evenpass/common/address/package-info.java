/** Where messages go: ids, URLs, MQTT topics and sockets. */
@NullMarked
package evenpass.common.address;

import org.jspecify.annotations.NullMarked;
