package evenpass.common.burst;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.keys.Credential;
import evenpass.common.keys.Hashes;
import java.util.Arrays;
import javax.crypto.Mac;

/** Makes the tags that prove which terminal sent a burst, and in which slot. */
public final class BurstKey implements BurstCheck {
  private final byte[] key;
  private final int tagBytes;

  /** Makes the key of the bursts beside a CoAP or MQTT link. */
  public BurstKey(Credential terminal) {
    this(terminal, "evenpass burst 1", 12);
  }

  /** Derives a key of its own from the terminal's, so that no key is used in two ways. */
  public BurstKey(Credential terminal, String purpose, int tagBytes) {
    key = Hashes.hmacSha256(terminal.pskBytes()).doFinal(purpose.getBytes(UTF_8));
    this.tagBytes = tagBytes;
  }

  @Override
  public int length() {
    return tagBytes;
  }

  @Override
  public byte[] of(byte[] context, byte[] burst, int length) {
    Mac mac = Hashes.hmacSha256(key);
    mac.update(context);
    mac.update(burst, 0, length);
    return Arrays.copyOf(mac.doFinal(), tagBytes);
  }
}
