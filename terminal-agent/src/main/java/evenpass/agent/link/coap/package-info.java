/** The agent's link over CoAP, with Californium. */
@NullMarked
package evenpass.agent.link.coap;

import org.jspecify.annotations.NullMarked;
