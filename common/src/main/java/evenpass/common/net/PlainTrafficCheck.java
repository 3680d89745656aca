package evenpass.common.net;

import evenpass.common.error.BadInputException;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Locale;
import java.util.regex.Pattern;

/** Keeps plain traffic on loopback, since whoever can forge a grant commands a transmitter. */
public final class PlainTrafficCheck {
  private static final Pattern LOOPBACK_NAME =
      Pattern.compile("localhost|127(\\.(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)){3}");

  private PlainTrafficCheck() {}

  /**
   * Refuses a URL that doesn't go with the keys, or that would expose plain traffic. It opens no
   * socket and looks up no name.
   *
   * @param keyOption the option that gives the keys, for the message
   */
  public static void check(URI url, String keyOption, boolean hasKeys, boolean insecure) {
    String secure = Urls.secureScheme(url) + "://";
    if (Urls.isSecure(url)) {
      if (!hasKeys) {
        throw new BadInputException(url + " needs " + keyOption + "; 'evenpass keys' makes keys");
      }
    } else if (hasKeys) {
      throw new BadInputException(
          url + " is plain, and would leave " + keyOption + " unused; use " + secure);
    } else if (!insecure && !isLoopback(Urls.host(url))) {
      throw new BadInputException(
          "%s is plain traffic beyond loopback, where anyone could forge a grant; use %s with %s, or accept the risk with --insecure"
              .formatted(url, secure, keyOption));
    }
  }

  /** Takes a host as a URL spells it. Other names don't count, whatever they resolve to today. */
  public static boolean isLoopback(String host) {
    try {
      return host.startsWith("[")
          ? InetAddress.getByName(host).isLoopbackAddress()
          : LOOPBACK_NAME.matcher(host.toLowerCase(Locale.ROOT)).matches();
    } catch (UnknownHostException notAnAddress) {
      return false;
    }
  }

  /** The air is open to anyone, so the radio link needs keys wherever it is. */
  public static void checkRadio(String keyOption, boolean hasKey, boolean insecure) {
    if (!hasKey && !insecure) {
      throw new BadInputException(
          "on the radio link anyone could forge a grant; give "
              + keyOption
              + ", or --insecure on a bench");
    }
  }
}
