package evenpass.common.broker;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;

/** Sets up TLS with one host, whose certificate one authority must have signed. */
final class TlsClient {
  private static final String[] PROTOCOLS = {"TLSv1.3", "TLSv1.2"};

  /** The type of a subject alternative name that is a host name. */
  private static final int DNS_NAME = 2;

  private final SSLSocketFactory sockets;
  private final String host;

  /** The authority is a certificate, as DER in Base64. */
  TlsClient(String authority, String host) {
    this.host = host;
    try {
      KeyStore anchors = KeyStore.getInstance("PKCS12");
      anchors.load(null, null);
      InputStream der = new ByteArrayInputStream(Base64.getDecoder().decode(authority));
      anchors.setCertificateEntry(
          "ca", CertificateFactory.getInstance("X.509").generateCertificate(der));
      TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
      trust.init(anchors);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      sockets = context.getSocketFactory();
    } catch (GeneralSecurityException | IOException | IllegalArgumentException e) {
      throw new BadInputException("the key file's CA is unusable: " + Text.reason(e));
    }
  }

  /** Returns a session on top of a socket that is connected. */
  SSLSocket handshake(Socket tcp) throws IOException {
    SSLSocket layer = (SSLSocket) sockets.createSocket(tcp, host, tcp.getPort(), true);
    SSLParameters parameters = layer.getSSLParameters();
    parameters.setProtocols(PROTOCOLS);
    // The JDK refuses to compare a name that has an underscore, so that one is compared below.
    boolean underscore = host.contains("_");
    parameters.setEndpointIdentificationAlgorithm(underscore ? null : "HTTPS");
    layer.setSSLParameters(parameters);

    try {
      layer.startHandshake();
    } catch (SSLHandshakeException e) {
      throw e.getCause() instanceof CertificateException fault ? refusal(fault) : e;
    }
    if (underscore && !namesHost((X509Certificate) layer.getSession().getPeerCertificates()[0])) {
      tcp.close();
      throw new SSLPeerUnverifiedException("it is not for the host " + host);
    }
    return layer;
  }

  /** Looks for the exact name. A wildcard doesn't count. */
  private boolean namesHost(X509Certificate certificate) throws SSLPeerUnverifiedException {
    try {
      Collection<List<?>> names = certificate.getSubjectAlternativeNames();
      return names != null
          && names.stream()
              .anyMatch(
                  name ->
                      name.get(0).equals(DNS_NAME) && host.equalsIgnoreCase((String) name.get(1)));
    } catch (CertificateException e) {
      throw refusal(e);
    }
  }

  /** Only a fault in the chain has a cause of its own; one in the host name has none. */
  private SSLPeerUnverifiedException refusal(CertificateException fault) {
    String problem =
        fault.getCause() == null
            ? "it is not for the host " + host
            : "the key file's CA doesn't vouch for it at this date";
    return new SSLPeerUnverifiedException(problem + " (" + Text.reason(fault) + ")");
  }
}
