package evenpass.controller.link.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.keys.Credential;
import evenpass.common.keys.Hashes;
import evenpass.common.message.MalformedMessageException;
import evenpass.controller.link.keys.KeyRing;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import javax.crypto.Mac;
import org.jspecify.annotations.Nullable;

/**
 * With keys, ends each page of the ledger in a tag that only a controller can make. That holds
 * where the broker's ACL doesn't, as on a plain broker on board.
 */
record LedgerPageSignature(@Nullable KeyRing ring) {
  private static final int TAG_BYTES = 16;

  byte[] signed(String topic, byte[] page) {
    byte[] tag = tag(topic, page);
    return ByteBuffer.allocate(page.length + tag.length).put(page).put(tag).array();
  }

  /** Returns the page without its tag. */
  byte[] verified(String topic, byte[] payload) throws MalformedMessageException {
    byte[] page =
        Arrays.copyOf(payload, Math.max(0, payload.length - (ring == null ? 0 : TAG_BYTES)));
    if (!MessageDigest.isEqual(signed(topic, page), payload)) {
      throw new MalformedMessageException("it is not signed with this controller's key");
    }
    return page;
  }

  private byte[] tag(String topic, byte[] page) {
    Credential credential = BrokerConnection.controllerCredential(ring);
    if (credential == null) {
      return new byte[0];
    }
    Mac mac = Hashes.hmacSha256(("evenpass ledger " + credential.psk()).getBytes(UTF_8));
    mac.update((topic + "\n").getBytes(UTF_8));
    return Arrays.copyOf(mac.doFinal(page), TAG_BYTES);
  }
}
