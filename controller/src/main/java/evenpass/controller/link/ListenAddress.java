package evenpass.controller.link;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads where a server is to listen. */
public final class ListenAddress {
  private static final Pattern FORM = Pattern.compile("(?:(.+):)?(\\d{1,5})");

  private ListenAddress() {}

  /** Reads a port, which means loopback, or a host and a port. */
  public static InetSocketAddress parse(String option, String text) {
    Matcher parts = FORM.matcher(text);
    if (parts.matches() && Integer.parseInt(parts.group(2)) <= 0xffff) {
      String host = Objects.requireNonNullElse(parts.group(1), "127.0.0.1");
      InetSocketAddress address = new InetSocketAddress(host, Integer.parseInt(parts.group(2)));
      if (!address.isUnresolved()) {
        return address;
      }
    }
    throw new BadInputException(
        "%s is %s; expected a port or HOST:PORT, as in 127.0.0.1:9464"
            .formatted(option, Text.quote(text)));
  }
}
