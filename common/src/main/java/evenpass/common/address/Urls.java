package evenpass.common.address;

import evenpass.common.fault.BadInputException;
import evenpass.common.fault.Text;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Map;

/** Checks the URLs that users give, and fills in the usual port. */
public final class Urls {
  public static final String DEFAULT_COAP = "coap://127.0.0.1:5683";

  private Urls() {}

  public static URI coap(String url) {
    return parse(url, Map.of("coap", "coap"), 5683, DEFAULT_COAP);
  }

  public static URI broker(String url) {
    return parse(url, Map.of("tcp", "tcp", "mqtt", "tcp"), 1883, "tcp://127.0.0.1:1883");
  }

  private static URI parse(String url, Map<String, String> schemes, int port, String example) {
    try {
      URI uri = new URI(url.strip());
      String scheme = schemes.get(String.valueOf(uri.getScheme()).toLowerCase(Locale.ROOT));
      if (scheme != null
          && uri.getHost() != null
          && uri.getPort() <= 0xffff
          && uri.getUserInfo() == null
          && uri.getPath().length() <= 1) {
        int chosen = uri.getPort() < 0 ? port : uri.getPort();
        return new URI(scheme, null, uri.getHost(), chosen, null, null, null);
      }
    } catch (URISyntaxException e) {
      // Refused below, like any other URL that won't do.
    }
    throw new BadInputException(
        Text.quote(url) + " is not a usable URL; give a scheme, host and port, as in " + example);
  }
}
