package evenpass.common.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.error.Text;
import evenpass.common.net.Topics;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;

/**
 * All that one party needs to prove who it is, and to know its peer.
 *
 * @param id a terminal's id or one of the two roles, which is also the DTLS identity
 * @param psk the DTLS key, as 32 hex digits
 * @param password that of the account at the broker
 * @param authority the certificate that the broker's must be signed with, as DER in Base64
 * @param shortKey whether DTLS takes the 16 bytes that the digits spell, and not their 32
 *     characters
 */
public record Credential(
    String id, String psk, String password, String authority, boolean shortKey) {
  public static final String CONTROLLER = "@controller";
  public static final String OPERATOR = "@operator";

  private static final String KIND = "evenpass-key";

  public static Credential read(Path file) {
    KeyText text = KeyText.read(file, KIND, "one terminal's key file");
    boolean shortKey = text.mayHaveShortKeys();
    String psk = text.one(pskWord(shortKey));
    if (shortKey && !psk.matches("[0-9a-f]{32}")) {
      throw text.damaged("its key must have 32 hex digits");
    }
    return new Credential(text.one("id"), psk, text.one("password"), text.one("ca"), shortKey);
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
    return KeyText.format(
        KIND,
        shortKey,
        List.of(
            "id " + id,
            pskWord(shortKey) + " " + psk,
            "account " + account(),
            "password " + password,
            "ca " + authority));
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
