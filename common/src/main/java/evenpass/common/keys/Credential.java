package evenpass.common.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.error.Text;
import evenpass.common.net.Topics;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.spec.X509EncodedKeySpec;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/**
 * All that one party needs to prove who it is, and to know its peer.
 *
 * @param id a terminal's id or one of the two roles, which is also the DTLS identity
 * @param psk the DTLS key, as 32 hex digits
 * @param password that of the account at the broker
 * @param authority the certificate that the broker's must be signed with, as DER in Base64
 * @param shortKey whether DTLS takes the 16 bytes that the digits spell, and not their 32
 *     characters
 * @param beaconKeyHex the Ed25519 key that checks beacons as 64 hex digits, or empty for none
 */
public record Credential(
    String id,
    String psk,
    String password,
    String authority,
    boolean shortKey,
    String beaconKeyHex) {
  public static final String CONTROLLER = "@controller";
  public static final String OPERATOR = "@operator";

  private static final String KIND = "evenpass-key";
  private static final String BEACON_WORD = "beacon";

  /** What X.509 puts before the 32 bytes of an Ed25519 key (RFC 8410). */
  private static final String X509_PREFIX = "302a300506032b6570032100";

  /** Makes a credential without the beacon's key. */
  public Credential(String id, String psk, String password, String authority, boolean shortKey) {
    this(id, psk, password, authority, shortKey, "");
  }

  public static Credential read(Path file) {
    KeyText text = KeyText.read(file, KIND, "one terminal's key file");
    boolean shortKey = text.mayHaveShortKeys();
    String psk = text.one(pskWord(shortKey));
    if (shortKey && !psk.matches("[0-9a-f]{32}")) {
      throw text.damaged("its key must have 32 hex digits");
    }
    return new Credential(
        text.one("id"),
        psk,
        text.one("password"),
        text.one("ca"),
        shortKey,
        text.optionalHex(BEACON_WORD, 64).orElse(""));
  }

  /**
   * Returns the Ed25519 key that checks the beacons of the radio link. A role has none, and nor has
   * a key file from a release without that link. Each call decodes the key again.
   */
  public Optional<PublicKey> beaconKey() {
    if (beaconKeyHex.isEmpty()) {
      return Optional.empty();
    }
    try {
      byte[] x509 = HexFormat.of().parseHex(X509_PREFIX + beaconKeyHex);
      return Optional.of(
          KeyFactory.getInstance("Ed25519").generatePublic(new X509EncodedKeySpec(x509)));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JDK has Ed25519", e);
    }
  }

  /** Returns the bytes that DTLS takes as the pre-shared key. */
  public byte[] pskBytes() {
    return shortKey ? HexFormat.of().parseHex(psk) : psk.getBytes(UTF_8);
  }

  /** Tells the controller and the operator from the terminals. */
  public static boolean isRole(String id) {
    return id.equals(CONTROLLER) || id.equals(OPERATOR);
  }

  /** Returns the user name at the broker. No encoded id has an @, so none can pose as a role. */
  public String account() {
    return isRole(id) ? id : Topics.encode(id);
  }

  /** Returns the text of its key file. */
  public String format() {
    List<String> lines =
        new ArrayList<>(
            List.of(
                "id " + id,
                pskWord(shortKey) + " " + psk,
                "account " + account(),
                "password " + password,
                "ca " + authority));
    if (!beaconKeyHex.isEmpty()) {
      lines.add(BEACON_WORD + " " + beaconKeyHex);
    }
    return KeyText.format(KIND, shortKey, lines);
  }

  /** Leaves out the secrets. */
  @Override
  public String toString() {
    return "the credential of " + Text.quote(id);
  }

  private static String pskWord(boolean shortKey) {
    return shortKey ? "psk-hex" : "psk";
  }
}
