package evenpass.simulator.endtoend.links;

import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;

/** Relays TCP without looking inside, so it carries TLS too. Its only weather is a fixed delay. */
final class StreamRelay extends Relay {
  private final ServerSocket inside = new ServerSocket(0, 16, LOOPBACK);
  private final int serverPort;

  StreamRelay(int serverPort) throws IOException {
    this.serverPort = serverPort;
    spawn(this::accept);
  }

  @Override
  String url() {
    return "tcp://127.0.0.1:" + inside.getLocalPort();
  }

  @Override
  void changeAddresses() {
    throw new UnsupportedOperationException("use an MqttRelay for that");
  }

  @Override
  public void close() {
    quietly(inside::close);
    super.close();
  }

  private void accept() throws IOException {
    while (!inside.isClosed()) {
      Socket agent = inside.accept();
      Socket server = new Socket(LOOPBACK, serverPort);
      spawn(() -> pass(agent, server, true));
      spawn(() -> pass(server, agent, false));
    }
  }

  private void pass(Socket from, Socket to, boolean toServer) throws IOException {
    try (to) {
      to.setTcpNoDelay(true);
      byte[] buffer = new byte[16_384];
      for (int count; (count = from.getInputStream().read(buffer)) > 0; ) {
        byte[] bytes = Arrays.copyOf(buffer, count);
        carry(weather(toServer), () -> to.getOutputStream().write(bytes));
      }
    }
  }
}
