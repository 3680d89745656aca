package evenpass.simulator.keys;

import evenpass.common.error.Text;
import evenpass.controller.link.keys.Pem;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.time.Duration;
import java.util.Base64;

/** A private key with its certificate: the fleet's authority, or a server that it vouches for. */
public final class KeyAndCertificate {
  /** Key stores insist on a password. What guards these is their files' permissions. */
  public static final String STORE_PASSWORD = "not-a-secret";

  private final PrivateKey key;
  private final Certificate certificate;

  private KeyAndCertificate(PrivateKey key, Certificate certificate) {
    this.key = key;
    this.certificate = certificate;
  }

  public static KeyAndCertificate newAuthority() throws IOException {
    KeyPair pair = Certificates.newKeyPair();
    return new KeyAndCertificate(pair.getPrivate(), Certificates.forAuthority(pair));
  }

  static KeyAndCertificate read(Path file) throws IOException {
    return new KeyAndCertificate(Pem.privateKey(file), Pem.certificate(file));
  }

  /** Makes a broker's key, and signs for it. */
  public KeyAndCertificate issue(HostNames hosts) throws IOException {
    return issue(hosts, Certificates.FLEET_VALIDITY);
  }

  /** Returns this authority's certificate in PEM form, limited to vouching for these hosts. */
  String limitedTo(HostNames hosts) throws IOException {
    return pemBlock(Pem.CERTIFICATE, der(Certificates.forAuthorityOver(hosts, certificate, key)));
  }

  KeyAndCertificate issue(HostNames hosts, Duration validity) throws IOException {
    KeyPair pair = Certificates.newKeyPair();
    return new KeyAndCertificate(
        pair.getPrivate(),
        Certificates.forServer(hosts, validity, pair.getPublic(), certificate, key));
  }

  /** Returns the certificate as key files hold it. */
  public String certificateText() {
    return Base64.getEncoder().encodeToString(der(certificate));
  }

  /** Returns both as a PKCS #12 store. */
  public byte[] store() throws IOException {
    char[] password = STORE_PASSWORD.toCharArray();
    try {
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(null, null);
      store.setKeyEntry("own", key, password, new Certificate[] {certificate});
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      store.store(bytes, password);
      return bytes.toByteArray();
    } catch (GeneralSecurityException e) {
      throw new IOException("can't make a key store: " + Text.reason(e), e);
    }
  }

  /** Returns both in one text, so that the two are always replaced together. */
  String pem() {
    return pemBlock(Pem.CERTIFICATE, der(certificate))
        + pemBlock(Pem.PRIVATE_KEY, key.getEncoded());
  }

  static String pemBlock(String label, byte[] der) {
    String body = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
    return "-----BEGIN " + label + "-----\n" + body + "\n-----END " + label + "-----\n";
  }

  static byte[] der(Certificate certificate) {
    try {
      return certificate.getEncoded();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("a certificate that was read can be written", e);
    }
  }
}
