package evenpass.simulator.endtoend.programs;

import evenpass.common.time.Daemons;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.concurrent.atomic.AtomicInteger;

/** Relays one client's datagrams on loopback, from an address that a test can change. */
final class Nat implements AutoCloseable {
  private static final byte DTLS_HANDSHAKE = 22;

  private final DatagramSocket inside = new DatagramSocket(0, InetAddress.getLoopbackAddress());
  private final InetSocketAddress server;
  private final AtomicInteger handshakes = new AtomicInteger();
  private volatile DatagramSocket outside;
  private volatile SocketAddress client;

  private interface Hop {
    void pass(DatagramPacket packet) throws IOException;
  }

  Nat(int serverPort) throws IOException {
    server = new InetSocketAddress(InetAddress.getLoopbackAddress(), serverPort);
    outside = openOutside();
    relay(
        inside,
        packet -> {
          client = packet.getSocketAddress();
          if (packet.getData()[0] == DTLS_HANDSHAKE) {
            handshakes.incrementAndGet();
          }
          packet.setSocketAddress(server);
          outside.send(packet);
        });
  }

  int port() {
    return inside.getLocalPort();
  }

  /** Returns how many of the client's datagrams were part of a handshake. */
  int handshakes() {
    return handshakes.get();
  }

  void changeAddress() throws IOException {
    DatagramSocket old = outside;
    outside = openOutside();
    old.close();
  }

  @Override
  public void close() {
    inside.close();
    outside.close();
  }

  private DatagramSocket openOutside() throws IOException {
    DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
    relay(
        socket,
        packet -> {
          packet.setSocketAddress(client);
          inside.send(packet);
        });
    return socket;
  }

  private static void relay(DatagramSocket from, Hop hop) {
    Runnable work =
        () -> {
          while (!from.isClosed()) {
            try {
              DatagramPacket packet = new DatagramPacket(new byte[2048], 2048);
              from.receive(packet);
              hop.pass(packet);
            } catch (IOException closed) {
              // The datagram is lost, as it would be in a real network.
            }
          }
        };
    Daemons.named("nat").newThread(work).start();
  }
}
