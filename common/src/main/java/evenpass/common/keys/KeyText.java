package evenpass.common.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;

/**
 * The layout that all key files share: a line with the kind of file and its version, lines of a
 * word and a value, and a checksum. No message quotes a line, since any of them may hold a secret.
 */
public final class KeyText {
  /** A file without short keys keeps this version, so that earlier releases can read it. */
  private static final int PLAIN_VERSION = 1;

  private static final int SHORT_KEY_VERSION = 2;
  private static final int MAX_BYTES = 32 << 20;

  private final Path file;
  private final List<String> lines;

  private KeyText(Path file, List<String> lines) {
    this.file = file;
    this.lines = lines;
  }

  /** Returns the text of a file of this kind with these lines. */
  public static String format(String kind, boolean hasShortKey, List<String> lines) {
    List<String> all = new ArrayList<>(lines);
    all.add(0, kind + " " + (hasShortKey ? SHORT_KEY_VERSION : PLAIN_VERSION));
    all.add(checksum(all));
    return String.join("\n", all) + "\n";
  }

  /** Reads a file that must be of this kind. The description says what that is to a user. */
  public static KeyText read(Path file, String kind, String description) {
    List<String> lines;
    try (InputStream in = Files.newInputStream(file)) {
      lines = new String(in.readNBytes(MAX_BYTES), UTF_8).strip().lines().toList();
    } catch (IOException e) {
      throw new BadInputException("can't read " + file + ": " + Text.reason(e));
    }
    if (lines.isEmpty() || !lines.get(0).startsWith(kind + " ")) {
      throw new BadInputException(
          file + " is not " + description + ", as 'evenpass keys' writes it");
    }
    if (!List.of(kind + " " + PLAIN_VERSION, kind + " " + SHORT_KEY_VERSION)
        .contains(lines.get(0))) {
      throw new BadInputException(
          file + " is from another release; this one reads up to version " + SHORT_KEY_VERSION);
    }
    KeyText text = new KeyText(file, lines.subList(0, lines.size() - 1));
    if (!lines.get(lines.size() - 1).equals(checksum(text.lines))) {
      throw text.damaged("its checksum doesn't match");
    }
    return text;
  }

  /** Returns the rest of each line that begins with this word. */
  public List<String> all(String word) {
    String start = word + " ";
    return lines.stream()
        .filter(line -> line.startsWith(start))
        .map(line -> line.substring(start.length()))
        .toList();
  }

  /** Tells whether its version has short keys. In an earlier one their words mean nothing. */
  public boolean mayHaveShortKeys() {
    return lines.get(0).endsWith(" " + SHORT_KEY_VERSION);
  }

  public String one(String word) {
    List<String> values = all(word);
    if (values.size() != 1) {
      throw damaged("it must have one '" + word + "' line");
    }
    return values.get(0);
  }

  /** Returns the value of a line that may be absent, and otherwise has so many hex digits. */
  public Optional<String> optionalHex(String word, int digits) {
    if (all(word).isEmpty()) {
      return Optional.empty();
    }
    if (!one(word).matches("[0-9a-f]{" + digits + "}")) {
      throw damaged("its '" + word + "' line must have " + digits + " hex digits");
    }
    return Optional.of(one(word));
  }

  public BadInputException damaged(String cause) {
    return new BadInputException(file + " is damaged: " + cause + "; replace it with a good copy");
  }

  private static String checksum(List<String> lines) {
    CRC32 crc = new CRC32();
    lines.forEach(line -> crc.update((line + "\n").getBytes(UTF_8)));
    return "crc32 " + HexFormat.of().toHexDigits((int) crc.getValue());
  }
}
