package evenpass.controller.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import evenpass.common.error.BadInputException;
import evenpass.common.keys.Credential;
import evenpass.common.net.PlainTrafficCheck;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.controller.link.keys.KeyRing;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * Where the page listens, and who may read it.
 *
 * @param certificate a PEM file with a key, if the page has TLS and asks for the operator's
 *     password
 */
public record PageAccess(InetSocketAddress address, @Nullable Path certificate) {
  public static final String CERTIFICATE_FILE = "http.pem";

  /**
   * The page is open on loopback. Beyond that it is secured if there are keys and a certificate,
   * and refused unless the risk is accepted.
   */
  public static PageAccess of(InetSocketAddress address, @Nullable Path keys, boolean insecure) {
    if (address.getAddress().isLoopbackAddress()) {
      return new PageAccess(address, null);
    }
    Path certificate =
        keys == null ? null : FleetKeys.fileAt(keys).resolveSibling(CERTIFICATE_FILE);
    if (certificate != null && Files.exists(certificate)) {
      return new PageAccess(address, certificate);
    }
    if (insecure) {
      return new PageAccess(address, null);
    }
    throw new BadInputException(
        "--http beyond loopback would show anyone where the terminals are; "
            + (certificate == null
                ? "give a controller --keys"
                : "make " + certificate + " with 'evenpass keys --http-host NAME'")
            + ", or accept the risk with --insecure");
  }

  /**
   * Tells whether a request's Host header is one that this page can have. Otherwise a web site
   * could point its own name at loopback, and read the page.
   */
  boolean isOwnHost(@Nullable String header) {
    if (header == null || !address.getAddress().isLoopbackAddress()) {
      return true;
    }
    String host = header.replaceFirst(":\\d+$", "");
    return PlainTrafficCheck.isLoopback(host) || host.equalsIgnoreCase(address.getHostString());
  }

  /** Tells whether a request with this Authorization header may read the page. */
  boolean admits(@Nullable String header, @Nullable KeyRing ring) {
    if (certificate == null) {
      return true;
    }
    FleetKeys keys = requireNonNull(ring).keys();
    if (header == null || !keys.holders().contains(Credential.OPERATOR)) {
      return false;
    }
    Credential operator = keys.credential(Credential.OPERATOR);
    String login = operator.account() + ":" + operator.password();
    byte[] expected = Base64.getEncoder().encode(login.getBytes(UTF_8));
    return MessageDigest.isEqual(expected, header.replaceFirst("(?i)^basic +", "").getBytes(UTF_8));
  }
}
