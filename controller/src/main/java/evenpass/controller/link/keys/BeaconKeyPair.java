package evenpass.controller.link.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.keys.Hashes;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.SecureRandom;
import java.security.spec.EdECPrivateKeySpec;
import java.security.spec.NamedParameterSpec;
import java.util.HexFormat;

/**
 * The Ed25519 keys with which a fleet's beacons are signed and checked.
 *
 * @param seed the private key of RFC 8032, as 64 hex digits
 * @param publicKey the public key of RFC 8032, as 64 hex digits
 */
public record BeaconKeyPair(String seed, String publicKey) {
  private static final String ALGORITHM = "Ed25519";
  private static final int KEY_BYTES = 32;

  /** Returns the seed that follows from the controller's pre-shared key. */
  static String seedFrom(String controllerPsk) {
    return HexFormat.of()
        .formatHex(
            Hashes.hmacSha256(controllerPsk.getBytes(UTF_8))
                .doFinal("evenpass beacon".getBytes(UTF_8)));
  }

  static BeaconKeyPair of(String seed) {
    try {
      // The JDK derives a public key only in its generator, which draws the seed as random bytes.
      KeyPairGenerator generator = KeyPairGenerator.getInstance(ALGORITHM);
      generator.initialize(NamedParameterSpec.ED25519, new GivenBytes(seed));
      byte[] x509 = generator.generateKeyPair().getPublic().getEncoded();
      return new BeaconKeyPair(
          seed, HexFormat.of().formatHex(x509, x509.length - KEY_BYTES, x509.length));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JDK has " + ALGORITHM, e);
    }
  }

  PrivateKey privateKey() {
    try {
      return KeyFactory.getInstance(ALGORITHM)
          .generatePrivate(
              new EdECPrivateKeySpec(NamedParameterSpec.ED25519, HexFormat.of().parseHex(seed)));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JDK has " + ALGORITHM, e);
    }
  }

  /** Leaves out the seed, which must never reach a log. */
  @Override
  public String toString() {
    return "the beacon's keys";
  }

  private static final class GivenBytes extends SecureRandom {
    private static final long serialVersionUID = 1;

    private final String hex;

    GivenBytes(String hex) {
      this.hex = hex;
    }

    @Override
    public void nextBytes(byte[] bytes) {
      System.arraycopy(HexFormat.of().parseHex(hex), 0, bytes, 0, bytes.length);
    }
  }
}
