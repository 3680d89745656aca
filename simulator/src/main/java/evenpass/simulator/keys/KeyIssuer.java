package evenpass.simulator.keys;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.common.keys.Credential;
import evenpass.controller.link.keys.FleetKeys;
import java.security.SecureRandom;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Issues and revokes a fleet's keys. Each change returns a new issuer, and leaves this one as it
 * is.
 */
public record KeyIssuer(FleetKeys keys) {
  /**
   * Begins with keys for the controller and the operator, and with no terminal and no authority.
   */
  public static KeyIssuer newFleet() {
    Map<String, String> psks = newKeys(List.of(Credential.CONTROLLER, Credential.OPERATOR));
    return new KeyIssuer(new FleetKeys(psks, Set.of(), Set.of(), ""));
  }

  /** Gives each of these a new key, whether it had one, had none or was revoked. */
  public KeyIssuer issuing(Collection<String> ids) {
    Map<String, String> psks = new TreeMap<>(keys.psks());
    psks.putAll(newKeys(ids));
    return with(psks, changed(keys.revoked(), ids, false), keys.shortKeyIds());
  }

  /** Gives a key to each of these terminals that never had one. */
  public KeyIssuer enrolling(Collection<String> terminals) {
    for (String id : terminals) {
      if (Credential.isRole(id)) {
        throw new BadInputException(
            "the id " + Text.quote(id) + " is reserved; rename that terminal");
      }
    }
    return issuing(terminals.stream().filter(id -> !keys.knows(id)).toList());
  }

  /** Sets whether the keys of these ids, which have just been issued, are short ones. */
  public KeyIssuer withShortKeys(Collection<String> ids, boolean areShort) {
    return with(keys.psks(), keys.revoked(), changed(keys.shortKeyIds(), ids, areShort));
  }

  public KeyIssuer revoking(Collection<String> ids) {
    Map<String, String> psks = new TreeMap<>(keys.psks());
    ids.forEach(psks::remove);
    return with(psks, changed(keys.revoked(), ids, true), keys.shortKeyIds());
  }

  /** Sets the broker's certificate authority, as DER in Base64. */
  public KeyIssuer trusting(String certificate) {
    return new KeyIssuer(
        new FleetKeys(keys.psks(), keys.revoked(), keys.shortKeyIds(), certificate, keys.beacon()));
  }

  private KeyIssuer with(Map<String, String> psks, Set<String> revoked, Set<String> shortKeyIds) {
    return new KeyIssuer(
        new FleetKeys(psks, revoked, shortKeyIds, keys.authority(), keys.beacon()));
  }

  private static Map<String, String> newKeys(Collection<String> ids) {
    SecureRandom random = new SecureRandom();
    Map<String, String> psks = new TreeMap<>();
    for (String id : ids) {
      byte[] key = new byte[FleetKeys.KEY_BYTES];
      random.nextBytes(key);
      psks.put(id, HexFormat.of().formatHex(key));
    }
    return psks;
  }

  private static Set<String> changed(Set<String> before, Collection<String> ids, boolean adds) {
    Set<String> after = new TreeSet<>(before);
    ids.forEach(adds ? after::add : after::remove);
    return after;
  }
}
