package evenpass.controller.link.keys;

import static java.util.Objects.requireNonNull;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.common.keys.Credential;
import evenpass.common.keys.Hashes;
import evenpass.common.keys.KeyText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Everyone's key, and who has been revoked. Every credential follows from this.
 *
 * @param psks each holder's pre-shared key in hex
 * @param shortKeyIds those whose DTLS stack needs a short key, which stays true after a revocation
 * @param authority the broker's certificate authority, as DER in Base64
 * @param beacon the keys of the radio link's beacons. They follow from the first key that the
 *     controller had, and outlast it, since every terminal holds the public one.
 */
public record FleetKeys(
    Map<String, String> psks,
    Set<String> revoked,
    Set<String> shortKeyIds,
    String authority,
    BeaconKeyPair beacon) {
  public static final String FILE_NAME = "controller.keys";
  public static final int KEY_BYTES = 16;

  private static final String KIND = "evenpass-fleet-keys";
  private static final String SEED_WORD = "beacon-seed";
  private static final Pattern KEY_LINE = Pattern.compile("([0-9a-f]{32}) (.+)", Pattern.DOTALL);

  public FleetKeys {
    psks = Collections.unmodifiableMap(new TreeMap<>(psks));
    revoked = Collections.unmodifiableSet(new TreeSet<>(revoked));
    shortKeyIds = Collections.unmodifiableSet(new TreeSet<>(shortKeyIds));
  }

  /** Makes the keys of a fleet whose controller still has its first key. */
  public FleetKeys(
      Map<String, String> psks, Set<String> revoked, Set<String> shortKeyIds, String authority) {
    this(psks, revoked, shortKeyIds, authority, BeaconKeyPair.of(derivedSeed(psks)));
  }

  /** Returns the controller's file, given either that or the folder which holds it. */
  public static Path fileAt(Path path) {
    return Files.isDirectory(path) ? path.resolve(FILE_NAME) : path;
  }

  public static FleetKeys read(Path file) {
    KeyText text = KeyText.read(file, KIND, "the controller's key file, " + FILE_NAME);
    Map<String, String> keys = new HashMap<>();
    for (String line : text.all("key")) {
      Matcher parts = KEY_LINE.matcher(line);
      if (!parts.matches() || keys.put(parts.group(2), parts.group(1)) != null) {
        throw text.damaged("each 'key' line must have 32 hex digits and an id of its own");
      }
    }
    Set<String> revoked = Set.copyOf(text.all("revoked"));
    keys.keySet().removeAll(revoked);
    if (!keys.containsKey(Credential.CONTROLLER)) {
      throw text.damaged("it has no key for " + Credential.CONTROLLER);
    }
    Set<String> shortKeyIds = text.mayHaveShortKeys() ? Set.copyOf(text.all("short")) : Set.of();
    String seed = text.optionalHex(SEED_WORD, 64).orElseGet(() -> derivedSeed(keys));
    return new FleetKeys(keys, revoked, shortKeyIds, text.one("ca"), BeaconKeyPair.of(seed));
  }

  /** Returns the text of the controller's file. */
  public String format() {
    List<String> lines = new ArrayList<>();
    lines.add("ca " + authority);
    psks.forEach((id, key) -> lines.add("key " + key + " " + id));
    revoked.forEach(id -> lines.add("revoked " + id));
    shortKeyIds.forEach(id -> lines.add("short " + id));
    if (!beacon.seed().equals(derivedSeed(psks))) {
      lines.add(SEED_WORD + " " + beacon.seed());
    }
    return KeyText.format(KIND, !shortKeyIds.isEmpty(), lines);
  }

  /** Returns those who have a key, in order, with the two roles among them. */
  public Set<String> holders() {
    return psks.keySet();
  }

  /** Tells whether this id has a key, or had one. */
  public boolean knows(String id) {
    return psks.containsKey(id) || revoked.contains(id);
  }

  /** Tells whether this is a terminal with a key. */
  public boolean admits(String terminal) {
    return psks.containsKey(terminal) && !Credential.isRole(terminal);
  }

  public Credential credential(String id) {
    String psk = psks.get(id);
    if (psk == null) {
      throw new BadInputException(Text.quote(id) + " has no key, or a revoked one");
    }
    String beaconKey = Credential.isRole(id) ? "" : beacon.publicKey();
    return new Credential(id, psk, password(psk), authority, shortKeyIds.contains(id), beaconKey);
  }

  /** Returns the Ed25519 key that signs the beacons of the radio link. */
  public PrivateKey beaconSigningKey() {
    return beacon.privateKey();
  }

  /** Leaves out the keys, which must never reach a log. */
  @Override
  public String toString() {
    return "the keys of " + psks.size() + " holders";
  }

  private static String derivedSeed(Map<String, String> psks) {
    return BeaconKeyPair.seedFrom(requireNonNull(psks.get(Credential.CONTROLLER)));
  }

  /** The broker sees passwords, so one must not give the DTLS key away. */
  private static String password(String psk) {
    return HexFormat.of().formatHex(Hashes.digest("SHA-256", "evenpass mqtt " + psk), 0, KEY_BYTES);
  }
}
