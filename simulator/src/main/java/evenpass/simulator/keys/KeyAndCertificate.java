package evenpass.simulator.keys;

import evenpass.common.error.Text;
import evenpass.controller.link.keys.Pem;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.cert.Certificate;
import java.security.spec.ECGenParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.Locale;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.AuthorityKeyIdentifier;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.asn1.x509.SubjectKeyIdentifier;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.bc.BcX509ExtensionUtils;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/**
 * A private key with its certificate: the fleet's authority, or a server that it vouches for.
 * Bouncy Castle encodes the certificates, and the JDK makes the keys and signs.
 */
public final class KeyAndCertificate {
  /** Key stores insist on a password. What guards these is their files' permissions. */
  public static final String STORE_PASSWORD = "not-a-secret";

  /** Longer than a terminal lives, since nobody can visit one to renew its trust. */
  private static final Duration FLEET_VALIDITY = Duration.ofDays(30 * 365);

  /** Safari refuses a server's certificate that lasts over 825 days. */
  static final Duration PAGE_VALIDITY = Duration.ofDays(820);

  /** Lets a client whose clock is behind accept a certificate that was just made. */
  private static final Duration BACKDATING = Duration.ofDays(2);

  private static final int SERIAL_BITS = 127;
  private static final ExtendedKeyUsage SERVERS =
      new ExtendedKeyUsage(KeyPurposeId.id_kp_serverAuth);

  private final PrivateKey key;
  private final Certificate certificate;

  private KeyAndCertificate(PrivateKey key, Certificate certificate) {
    this.key = key;
    this.certificate = certificate;
  }

  public static KeyAndCertificate newAuthority() throws IOException {
    KeyPair pair = newKeyPair();
    X509v3CertificateBuilder draft =
        authorityDraft(new X500Name("CN=Evenpass-CA"), pair.getPublic());
    return new KeyAndCertificate(pair.getPrivate(), sign(draft, pair.getPrivate()));
  }

  static KeyAndCertificate read(Path file) throws IOException {
    return new KeyAndCertificate(Pem.privateKey(file), Pem.certificate(file));
  }

  /** Makes a broker's key, and signs for it. */
  public KeyAndCertificate issue(HostNames hosts) throws IOException {
    return issue(hosts, FLEET_VALIDITY);
  }

  KeyAndCertificate issue(HostNames hosts, Duration validity) throws IOException {
    KeyPair pair = newKeyPair();
    X509CertificateHolder issuer = new X509CertificateHolder(der(certificate));
    X509v3CertificateBuilder draft =
        draft(issuer.getSubject(), new X500Name("CN=Evenpass-server"), pair.getPublic(), validity)
            .addExtension(Extension.extendedKeyUsage, false, SERVERS)
            .addExtension(Extension.subjectAlternativeName, false, hosts.alternativeNames());
    SubjectKeyIdentifier issuerId = SubjectKeyIdentifier.fromExtensions(issuer.getExtensions());
    if (issuerId != null) {
      AuthorityKeyIdentifier id = new AuthorityKeyIdentifier(issuerId.getKeyIdentifier());
      draft.addExtension(Extension.authorityKeyIdentifier, false, id);
    }
    return new KeyAndCertificate(pair.getPrivate(), sign(draft, key));
  }

  /**
   * Makes a second certificate of this authority in PEM form, with the same name and key. Whoever
   * trusts only that one lets the key vouch for these hosts and for nothing else.
   */
  String limitedTo(HostNames hosts) throws IOException {
    X500Name name = new X509CertificateHolder(der(certificate)).getSubject();
    X509v3CertificateBuilder draft =
        authorityDraft(name, certificate.getPublicKey())
            .addExtension(Extension.extendedKeyUsage, false, SERVERS)
            .addExtension(Extension.nameConstraints, true, hosts.constraints());
    return pemBlock(Pem.CERTIFICATE, der(sign(draft, key)));
  }

  /** Returns the certificate as key files hold it. */
  public String certificateText() {
    return text(certificate);
  }

  static String text(Certificate certificate) {
    return Base64.getEncoder().encodeToString(der(certificate));
  }

  String certificatePem() {
    return pemBlock(Pem.CERTIFICATE, der(certificate));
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
    return certificatePem() + pemBlock(Pem.PRIVATE_KEY, key.getEncoded());
  }

  private static String pemBlock(String label, byte[] der) {
    String body = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
    return "-----BEGIN " + label + "-----\n" + body + "\n-----END " + label + "-----\n";
  }

  private static byte[] der(Certificate certificate) {
    try {
      return certificate.getEncoded();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("a certificate that was read can be written", e);
    }
  }

  private static KeyPair newKeyPair() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(new ECGenParameterSpec("secp256r1"));
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JDK lacks the curve P-256", e);
    }
  }

  private static X509v3CertificateBuilder authorityDraft(X500Name name, PublicKey key)
      throws IOException {
    return draft(name, name, key, FLEET_VALIDITY)
        .addExtension(Extension.basicConstraints, true, new BasicConstraints(0))
        .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.keyCertSign));
  }

  private static X509v3CertificateBuilder draft(
      X500Name issuer, X500Name subject, PublicKey key, Duration validity) throws IOException {
    Instant from = Instant.now().minus(BACKDATING);
    SubjectPublicKeyInfo info = SubjectPublicKeyInfo.getInstance(key.getEncoded());
    BigInteger serial = new BigInteger(SERIAL_BITS, new SecureRandom()).add(BigInteger.ONE);
    SubjectKeyIdentifier id = new BcX509ExtensionUtils().createSubjectKeyIdentifier(info);
    Date until = Date.from(from.plus(validity));
    return new X509v3CertificateBuilder(
            issuer, serial, Date.from(from), until, Locale.ROOT, subject, info)
        .addExtension(Extension.subjectKeyIdentifier, false, id);
  }

  private static Certificate sign(X509v3CertificateBuilder draft, PrivateKey key)
      throws IOException {
    try {
      return new JcaX509CertificateConverter()
          .getCertificate(draft.build(new JcaContentSignerBuilder("SHA256withECDSA").build(key)));
    } catch (GeneralSecurityException | OperatorCreationException e) {
      throw new IOException("can't make a certificate: " + Text.reason(e), e);
    }
  }
}
