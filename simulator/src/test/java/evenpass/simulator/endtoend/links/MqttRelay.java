package evenpass.simulator.endtoend.links;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import javax.net.ServerSocketFactory;
import javax.net.SocketFactory;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/**
 * Relays MQTT packet by packet. The weather befalls published messages, as it could behind a bridge
 * between brokers. A cut swallows every packet, and leaves the connection open.
 */
final class MqttRelay extends Relay {
  private static final int PUBLISH = 3;
  private static final int SUBSCRIBE = 8;
  private static final int RETAINED = 1;

  private final ServerSocket inside;
  private final SocketFactory outside;
  private final Set<Connection> connections = ConcurrentHashMap.newKeySet();
  private final Semaphore hangUps = new Semaphore(0);
  private volatile Consumer<Instant> onArrival = time -> {};
  private volatile boolean wildcardsGetRetained = true;
  private final int brokerPort;

  MqttRelay(int brokerPort) throws IOException {
    this(brokerPort, ServerSocketFactory.getDefault(), SocketFactory.getDefault());
  }

  /** Makes a relay that has TLS on both sides, and shows the broker's own certificate. */
  static MqttRelay secure(int brokerPort, Path keys) throws IOException, GeneralSecurityException {
    String pem = Files.readString(keys.resolve("mosquitto/broker.pem"));
    Certificate certificate =
        CertificateFactory.getInstance("X.509")
            .generateCertificate(new ByteArrayInputStream(pem.getBytes(UTF_8)));
    byte[] key =
        Base64.getMimeDecoder()
            .decode(pem.replaceAll("(?s).*BEGIN PRIVATE KEY-----(.*)-----END.*", "$1"));
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    store.setKeyEntry(
        "broker",
        KeyFactory.getInstance("EC").generatePrivate(new PKCS8EncodedKeySpec(key)),
        new char[0],
        new Certificate[] {certificate});
    KeyManagerFactory own = KeyManagerFactory.getInstance("PKIX");
    own.init(store, new char[0]);
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(own.getKeyManagers(), trust.getTrustManagers(), null);
    return new MqttRelay(brokerPort, tls.getServerSocketFactory(), tls.getSocketFactory());
  }

  private MqttRelay(int brokerPort, ServerSocketFactory toAgents, SocketFactory toBroker)
      throws IOException {
    inside = toAgents.createServerSocket(0, 1024, LOOPBACK);
    outside = toBroker;
    this.brokerPort = brokerPort;
    spawn(this::accept);
  }

  @Override
  String url() {
    return "tcp://127.0.0.1:" + inside.getLocalPort();
  }

  /**
   * Returns a list that gets the time of each connection from now on. Unasked, it would grow all
   * through a soak.
   */
  List<Instant> recordArrivals() {
    List<Instant> arrivals = new CopyOnWriteArrayList<>();
    onArrival = arrivals::add;
    return arrivals;
  }

  /** Passes a retained message only to a client that has named its topic, as AWS IoT does. */
  void withholdRetainedFromWildcards() {
    wildcardsGetRetained = false;
  }

  /** Closes the next so many connections that subscribe, as a busy Moquette does now and then. */
  void hangUpOnSubscribers(int count) {
    hangUps.release(count);
  }

  /** Closes the connections that are open now. */
  void hangUp() {
    connections.forEach(connection -> quietly(connection.agent::close));
  }

  /** A connection can't follow its client, so both ends are left talking to nobody. */
  @Override
  void changeAddresses() {
    connections.forEach(connection -> connection.stranded = true);
  }

  @Override
  public void close() {
    quietly(inside::close);
    hangUp();
    super.close();
  }

  private void accept() throws IOException {
    while (!inside.isClosed()) {
      Socket agent = inside.accept();
      onArrival.accept(Instant.now());
      spawn(new Connection(agent)::serve);
    }
  }

  /** Reads a type, a length in groups of seven bits, and that many bytes. */
  private static byte[] readPacket(DataInputStream in) throws IOException {
    ByteArrayOutputStream packet = new ByteArrayOutputStream();
    packet.write(in.readUnsignedByte());
    int length = 0;
    for (int shift = 0, group = 0x80; group >= 0x80; shift += 7) {
      group = in.readUnsignedByte();
      packet.write(group);
      length |= (group & 0x7f) << shift;
    }
    packet.write(in.readNBytes(length));
    return packet.toByteArray();
  }

  private static int type(byte[] packet) {
    return (packet[0] & 0xff) >> 4;
  }

  /** Returns the text that comes so many bytes after a packet's length. */
  private static String firstText(byte[] packet, int skippedBytes) {
    int at = 1;
    while (packet[at] < 0) {
      at++;
    }
    at += 1 + skippedBytes;
    return new String(packet, at + Short.BYTES, packet[at] << 8 | (packet[at + 1] & 0xff), UTF_8);
  }

  private final class Connection {
    final Socket agent;
    final Set<String> filters = ConcurrentHashMap.newKeySet();
    volatile boolean stranded;

    Connection(Socket agent) {
      this.agent = agent;
    }

    void serve() throws IOException {
      connections.add(this);
      try (agent;
          Socket broker = outside.createSocket(LOOPBACK, brokerPort)) {
        spawn(() -> pass(broker, agent, false));
        pass(agent, broker, true);
      } finally {
        connections.remove(this);
      }
    }

    private boolean isWithheld(byte[] packet, boolean toServer) {
      int type = type(packet);
      if (type == SUBSCRIBE) {
        filters.add(firstText(packet, Short.BYTES));
      }
      return type == PUBLISH
          && !toServer
          && (packet[0] & RETAINED) != 0
          && !filters.contains(firstText(packet, 0));
    }

    private void pass(Socket from, Socket to, boolean toServer) throws IOException {
      try (to) {
        to.setTcpNoDelay(true);
        DataInputStream in = new DataInputStream(new BufferedInputStream(from.getInputStream()));
        while (!from.isClosed()) {
          byte[] packet = readPacket(in);
          if (type(packet) == SUBSCRIBE && hangUps.tryAcquire()) {
            return;
          }
          if (!wildcardsGetRetained && isWithheld(packet, toServer)) {
            continue;
          }
          LinkFaults weather = stranded ? LinkFaults.CUT : weather(toServer);
          boolean exposed = type(packet) == PUBLISH || weather.equals(LinkFaults.CUT);
          carry(exposed ? weather : LinkFaults.CLEAR, () -> to.getOutputStream().write(packet));
        }
      }
    }
  }
}
