/** The agent's link over MQTT, with Paho. */
@NullMarked
package evenpass.agent.mqtt;

import org.jspecify.annotations.NullMarked;
