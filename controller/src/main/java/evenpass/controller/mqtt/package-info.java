/** The controller's link over MQTT, with Paho. */
@NullMarked
package evenpass.controller.mqtt;

import org.jspecify.annotations.NullMarked;
