/** The agent's link over CoAP, with Californium. */
@NullMarked
package evenpass.agent.coap;

import org.jspecify.annotations.NullMarked;
