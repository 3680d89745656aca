package evenpass.simulator.keys;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.common.net.PlainTrafficCheck;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.bouncycastle.asn1.x509.NameConstraints;
import org.bouncycastle.util.IPAddress;

/** The names and addresses that a server's certificate is for. */
public record HostNames(List<String> hosts) {
  public HostNames {
    hosts = hosts.stream().map(HostNames::checked).toList();
  }

  /** Returns the address to bind, unless the server must be reachable from other machines. */
  Optional<String> loopbackAddress() {
    return hosts.stream().allMatch(PlainTrafficCheck::isLoopback)
        ? Optional.of(bare(hosts.get(0)))
        : Optional.empty();
  }

  /** Returns the hosts as a certificate names them. */
  GeneralNames alternativeNames() {
    return new GeneralNames(hosts.stream().map(host -> name(host, "")).toArray(GeneralName[]::new));
  }

  /**
   * Returns the constraints that permit only these hosts. A kind of name that the constraints leave
   * out would be free, so a kind that no host has gets an entry which no server can have.
   */
  NameConstraints constraints() {
    List<GeneralName> names = new ArrayList<>();
    for (String host : hosts) {
      names.add(name(host, host.contains(":") ? "/128" : "/32"));
    }
    if (hosts.stream().allMatch(HostNames::isAddress)) {
      names.add(new GeneralName(GeneralName.dNSName, "invalid"));
    }
    if (hosts.stream().noneMatch(HostNames::isAddress)) {
      names.add(new GeneralName(GeneralName.iPAddress, "0.0.0.0/32"));
    }
    return new NameConstraints(
        names.stream().map(GeneralSubtree::new).toArray(GeneralSubtree[]::new), null);
  }

  /** The mask is added only to an address. */
  private static GeneralName name(String host, String mask) {
    return isAddress(host)
        ? new GeneralName(GeneralName.iPAddress, withoutZone(host) + mask)
        : new GeneralName(GeneralName.dNSName, host);
  }

  /** Returns the host as a URL spells it. */
  private static String checked(String host) {
    if (host.contains("_") && host.matches("\\w[\\w-]*(\\.\\w[\\w-]*)*")) {
      return host; // Docker Compose gives out such names, in which URI finds no host.
    }
    try {
      // URI refuses the underscores in the names that Docker Compose gives out.
      String plain = host.replace('_', 'x');
      String spelled = new URI("ssl", plain, null, null).getHost();
      if (spelled != null && bare(spelled).equals(bare(plain))) {
        if (!isAddress(spelled)) {
          return host;
        }
        if (IPAddress.isValid(withoutZone(spelled))) {
          return spelled;
        }
      }
    } catch (URISyntaxException e) {
      // Refused below, like any other host that won't do.
    }
    throw new BadInputException(
        Text.quote(host) + " is not a host; give a name or an address, without a scheme or port");
  }

  private static boolean isAddress(String host) {
    return host.matches("[\\d.]+|\\[.*");
  }

  private static String withoutZone(String address) {
    return bare(address).replaceFirst("%.*", "");
  }

  private static String bare(String host) {
    return host.replaceAll("[\\[\\]]", "");
  }
}
