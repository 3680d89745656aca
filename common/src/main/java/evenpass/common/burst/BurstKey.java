package evenpass.common.burst;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.keys.Credential;
import evenpass.common.keys.Hashes;
import java.util.Arrays;
import javax.crypto.Mac;

/** Makes the tags that prove which terminal sent a burst, and in which slot. */
public final class BurstKey implements BurstCheck {
  private static final int TAG_BYTES = 12;

  private static final byte[] PURPOSE = "evenpass burst 1".getBytes(UTF_8);

  private final byte[] key;

  /** Derives a key of its own from the terminal's, so that no key is used in two ways. */
  public BurstKey(Credential terminal) {
    key = Hashes.hmacSha256(terminal.pskBytes()).doFinal(PURPOSE);
  }

  @Override
  public int length() {
    return TAG_BYTES;
  }

  @Override
  public byte[] of(byte[] context, byte[] burst, int length) {
    Mac mac = Hashes.hmacSha256(key);
    mac.update(context);
    mac.update(burst, 0, length);
    return Arrays.copyOf(mac.doFinal(), TAG_BYTES);
  }
}
