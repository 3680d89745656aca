package evenpass.controller.link.keys;

import evenpass.common.error.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;

/** Reads keys and certificates in the text form of OpenSSL. */
public final class Pem {
  public static final String CERTIFICATE = "CERTIFICATE";
  public static final String PRIVATE_KEY = "PRIVATE KEY";

  private Pem() {}

  public static Certificate certificate(Path file) throws IOException {
    return chain(file).get(0);
  }

  /** Returns all of a file's certificates, which are at least one. */
  public static List<Certificate> chain(Path file) throws IOException {
    List<Certificate> chain = new ArrayList<>();
    try {
      for (byte[] der : blocks(CERTIFICATE, file)) {
        chain.add(
            CertificateFactory.getInstance("X.509")
                .generateCertificate(new ByteArrayInputStream(der)));
      }
    } catch (GeneralSecurityException e) {
      throw lacking(CERTIFICATE, file);
    }
    return chain;
  }

  /** Returns the key in PKCS #8 that goes with the file's first certificate. */
  public static PrivateKey privateKey(Path file) throws IOException {
    try {
      return KeyFactory.getInstance(certificate(file).getPublicKey().getAlgorithm())
          .generatePrivate(new PKCS8EncodedKeySpec(blocks(PRIVATE_KEY, file).get(0)));
    } catch (GeneralSecurityException e) {
      throw lacking(PRIVATE_KEY, file);
    }
  }

  private static List<byte[]> blocks(String label, Path file) throws IOException {
    List<String> texts =
        Pattern.compile("-----BEGIN " + label + "-----([^-]+)-----END")
            .matcher(Files.readString(file, StandardCharsets.ISO_8859_1))
            .results()
            .map(block -> block.group(1))
            .toList();
    if (texts.isEmpty()) {
      throw lacking(label, file);
    }
    try {
      return texts.stream().map(Base64.getMimeDecoder()::decode).toList();
    } catch (IllegalArgumentException e) {
      throw lacking(label, file);
    }
  }

  private static BadInputException lacking(String label, Path file) {
    return new BadInputException(file + " has no usable " + label + " in PEM form");
  }
}
