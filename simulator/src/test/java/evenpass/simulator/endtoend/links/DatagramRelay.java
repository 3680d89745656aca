package evenpass.simulator.endtoend.links;

import evenpass.common.wire.ControlRates;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.SocketTimeoutException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** Relays UDP as a NAT does: each client has an outside socket, which lapses when it is idle. */
final class DatagramRelay extends Relay {
  private static final int DATAGRAM_BYTES = 2048;
  private static final int IP_AND_UDP_BYTES = 20 + 8;

  private final DatagramSocket inside = new DatagramSocket(0, LOOPBACK);
  private final Map<SocketAddress, Mapping> mappings = new ConcurrentHashMap<>();
  private final InetSocketAddress server;
  private final AtomicInteger clientHellos = new AtomicInteger();
  private final AtomicLong ipBytesUp = new AtomicLong();
  private final AtomicLong ipBytesDown = new AtomicLong();

  private final int idleMs;
  private volatile ControlRates rates = ControlRates.UNSTATED;

  DatagramRelay(int serverPort) throws IOException {
    this(serverPort, 5000);
  }

  /** A mapping ends once nothing has gone out through it for this long. */
  DatagramRelay(int serverPort, int idleMs) throws IOException {
    this.idleMs = idleMs;
    server = new InetSocketAddress(LOOPBACK, serverPort);
    inside.setReceiveBufferSize(1 << 20);
    spawn(this::passUp);
  }

  @Override
  String url() {
    return "coap://127.0.0.1:" + inside.getLocalPort();
  }

  @Override
  void changeAddresses() {
    mappings.values().forEach(mapping -> mapping.outside.close());
  }

  @Override
  public void close() {
    inside.close();
    changeAddresses();
    super.close();
  }

  /** Has each datagram also take the time that its size needs. */
  void setRates(ControlRates both) {
    rates = both;
  }

  /** Returns how many datagrams have begun a DTLS handshake. */
  int clientHellos() {
    return clientHellos.get();
  }

  long ipBytesUp() {
    return ipBytesUp.get();
  }

  long ipBytesDown() {
    return ipBytesDown.get();
  }

  private void passUp() throws IOException {
    while (!inside.isClosed()) {
      DatagramPacket packet = receive(inside);
      Mapping mapping = mappingOf(packet.getSocketAddress());
      mapping.usedMs = System.currentTimeMillis();
      ipBytesUp.addAndGet(IP_AND_UDP_BYTES + packet.getLength());
      // A DTLS record's type is its first byte, and a handshake's type follows the record's header.
      clientHellos.addAndGet(packet.getData()[0] == 22 && packet.getData()[13] == 1 ? 1 : 0);
      packet.setSocketAddress(server);
      carry(
          weather(true).slowerBy(rates.uplinkMs(IP_AND_UDP_BYTES + packet.getLength())),
          () -> mapping.outside.send(packet));
    }
  }

  private Mapping mappingOf(SocketAddress client) throws IOException {
    Mapping mapping = mappings.get(client);
    if (mapping == null || mapping.outside.isClosed()) {
      mapping = new Mapping(client);
      mappings.put(client, mapping);
      spawn(mapping::passDown);
    }
    return mapping;
  }

  private static DatagramPacket receive(DatagramSocket socket) throws IOException {
    DatagramPacket packet = new DatagramPacket(new byte[DATAGRAM_BYTES], DATAGRAM_BYTES);
    socket.receive(packet);
    return packet;
  }

  private final class Mapping {
    final DatagramSocket outside = new DatagramSocket(0, LOOPBACK);
    final SocketAddress client;
    volatile long usedMs = System.currentTimeMillis();

    Mapping(SocketAddress client) throws IOException {
      this.client = client;
      outside.setSoTimeout(idleMs);
    }

    void passDown() throws IOException {
      try (outside) {
        while (System.currentTimeMillis() - usedMs < idleMs) {
          try {
            DatagramPacket packet = receive(outside);
            ipBytesDown.addAndGet(IP_AND_UDP_BYTES + packet.getLength());
            packet.setSocketAddress(client);
            carry(
                weather(false).slowerBy(rates.downlinkMs(IP_AND_UDP_BYTES + packet.getLength())),
                () -> inside.send(packet));
          } catch (SocketTimeoutException quiet) {
            // Time to look whether the client is still there.
          }
        }
      } finally {
        mappings.remove(client, this);
      }
    }
  }
}
