package evenpass.simulator.endtoend.links;

import evenpass.simulator.endtoend.Program;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.eclipse.californium.core.coap.CoAP;
import org.eclipse.californium.core.coap.Message;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.network.serialization.UdpDataParser;
import org.eclipse.californium.core.network.serialization.UdpDataSerializer;

/** A CoAP peer that does only what a test tells it to. It acknowledges and rejects nothing. */
final class BareCoap implements AutoCloseable {
  private final DatagramSocket socket = new DatagramSocket(0, Relay.LOOPBACK);
  private final DatagramPacket received = new DatagramPacket(new byte[2048], 2048);
  private int messageId;

  BareCoap() throws IOException {
    socket.setSoTimeout((int) Program.PATIENCE.toMillis());
  }

  URI url() {
    return URI.create("coap://127.0.0.1:" + socket.getLocalPort());
  }

  void put(int port, String terminal, byte[] status) throws IOException {
    request(port, Request.newPut().setPayload(status), "terminals", terminal);
  }

  void observe(int port, String terminal) throws IOException {
    request(port, Request.newGet().setObserve(), "grants", terminal);
  }

  Message receive() throws IOException {
    socket.receive(received);
    return new UdpDataParser()
        .parseMessage(Arrays.copyOf(received.getData(), received.getLength()));
  }

  /** Sends a message to where the last one came from. */
  void answer(Message message) throws IOException {
    send(received.getPort(), message);
  }

  @Override
  public void close() {
    socket.close();
  }

  private void request(int port, Request request, String collection, String terminal)
      throws IOException {
    request.getOptions().addUriPath(collection).addUriPath(terminal);
    request.setToken(ByteBuffer.allocate(Integer.BYTES).putInt(messageId).array());
    send(port, request);
  }

  private void send(int port, Message message) throws IOException {
    message.setType(CoAP.Type.NON).setMID(messageId++ & 0xffff);
    byte[] bytes = new UdpDataSerializer().getByteArray(message);
    socket.send(new DatagramPacket(bytes, bytes.length, Relay.LOOPBACK, port));
  }
}
