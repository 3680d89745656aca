/** The controller's link over CoAP, with Californium. */
@NullMarked
package evenpass.controller.coap;

import org.jspecify.annotations.NullMarked;
