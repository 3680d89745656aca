package evenpass.controller.link.coap;

import evenpass.common.message.Encoding;
import java.util.function.Function;
import org.eclipse.californium.core.coap.CoAP.ResponseCode;
import org.eclipse.californium.core.coap.MediaTypeRegistry;
import org.eclipse.californium.core.server.resources.CoapExchange;

/** Answers in the encoding that a client asks for. */
final class Responses {
  private Responses() {}

  /** Without an Accept option the answer is CBOR, unless the request itself was JSON. */
  static void respond(CoapExchange exchange, ResponseCode code, Function<Encoding, byte[]> body) {
    var options = exchange.getRequestOptions();
    boolean sentJson = options.isContentFormat(MediaTypeRegistry.APPLICATION_JSON);
    int otherwise =
        sentJson ? MediaTypeRegistry.APPLICATION_JSON : MediaTypeRegistry.APPLICATION_CBOR;
    int format = options.hasAccept() ? options.getAccept() : otherwise;
    switch (format) {
      case MediaTypeRegistry.APPLICATION_CBOR ->
          exchange.respond(code, body.apply(Encoding.CBOR), format);
      case MediaTypeRegistry.APPLICATION_JSON ->
          exchange.respond(code, body.apply(Encoding.JSON), format);
      default -> exchange.respond(ResponseCode.NOT_ACCEPTABLE, "accept 60 (CBOR) or 50 (JSON)");
    }
  }
}
