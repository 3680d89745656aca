/** What both ends of the control link share: ids, URLs, MQTT topics and the sizes of packets. */
@NullMarked
package evenpass.common.net;

import org.jspecify.annotations.NullMarked;
