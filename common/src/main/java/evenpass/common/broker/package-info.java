/** The sockets by which Paho reaches an MQTT broker: TCP, with or without TLS and a WebSocket. */
@NullMarked
package evenpass.common.broker;

import org.jspecify.annotations.NullMarked;
