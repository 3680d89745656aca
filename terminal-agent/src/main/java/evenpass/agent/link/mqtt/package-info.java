/** The agent's link over MQTT, with Paho. */
@NullMarked
package evenpass.agent.link.mqtt;

import org.jspecify.annotations.NullMarked;
