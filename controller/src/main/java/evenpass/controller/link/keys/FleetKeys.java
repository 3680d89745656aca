package evenpass.controller.link.keys;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.common.keys.Credential;
import evenpass.common.keys.Hashes;
import evenpass.common.keys.KeyText;
import java.nio.file.Files;
import java.nio.file.Path;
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
 */
public record FleetKeys(
    Map<String, String> psks, Set<String> revoked, Set<String> shortKeyIds, String authority) {
  public static final String FILE_NAME = "controller.keys";
  public static final int KEY_BYTES = 16;

  private static final String KIND = "evenpass-fleet-keys";
  private static final Pattern KEY_LINE = Pattern.compile("([0-9a-f]{32}) (.+)", Pattern.DOTALL);

  public FleetKeys {
    psks = Collections.unmodifiableMap(new TreeMap<>(psks));
    revoked = Collections.unmodifiableSet(new TreeSet<>(revoked));
    shortKeyIds = Collections.unmodifiableSet(new TreeSet<>(shortKeyIds));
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
    return new FleetKeys(keys, revoked, shortKeyIds, text.one("ca"));
  }

  /** Returns the text of the controller's file. */
  public String format() {
    List<String> lines = new ArrayList<>();
    lines.add("ca " + authority);
    psks.forEach((id, key) -> lines.add("key " + key + " " + id));
    revoked.forEach(id -> lines.add("revoked " + id));
    shortKeyIds.forEach(id -> lines.add("short " + id));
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
    return new Credential(id, psk, password(psk), authority, shortKeyIds.contains(id));
  }

  /** Leaves out the keys, which must never reach a log. */
  @Override
  public String toString() {
    return "the keys of " + psks.size() + " holders";
  }

  /** The broker sees passwords, so one must not give the DTLS key away. */
  private static String password(String psk) {
    return HexFormat.of().formatHex(Hashes.digest("SHA-256", "evenpass mqtt " + psk), 0, KEY_BYTES);
  }
}
