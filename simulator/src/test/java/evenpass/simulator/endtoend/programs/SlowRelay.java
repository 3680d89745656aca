package evenpass.simulator.endtoend.programs;

import evenpass.common.time.Daemons;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** A TCP link on loopback that carries only so many bytes a second back to its client. */
final class SlowRelay implements AutoCloseable {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private final ServerSocket inside = new ServerSocket(0, 16, LOOPBACK);
  private final AtomicLong bytesToClient = new AtomicLong();

  private interface Work {
    void run() throws IOException;
  }

  SlowRelay(int serverPort, int bytesPerS) throws IOException {
    spawn(
        () -> {
          while (!inside.isClosed()) {
            Socket client = inside.accept();
            Socket server = new Socket(LOOPBACK, serverPort);
            spawn(() -> pass(client, server, Integer.MAX_VALUE, new AtomicLong()));
            spawn(() -> pass(server, client, bytesPerS, bytesToClient));
          }
        });
  }

  String url() {
    return "tcp://127.0.0.1:" + inside.getLocalPort();
  }

  long bytesToClient() {
    return bytesToClient.get();
  }

  @Override
  public void close() throws IOException {
    inside.close();
  }

  private static void pass(Socket from, Socket to, int bytesPerS, AtomicLong total)
      throws IOException {
    try (to) {
      to.setTcpNoDelay(true);
      byte[] buffer = new byte[512];
      for (int count; (count = from.getInputStream().read(buffer)) > 0; ) {
        LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(count) / bytesPerS);
        total.addAndGet(count);
        to.getOutputStream().write(buffer, 0, count);
      }
    }
  }

  private static void spawn(Work work) {
    Daemons.named("slow-relay")
        .newThread(
            () -> {
              try {
                work.run();
              } catch (IOException closed) {
                // The link has ended.
              }
            })
        .start();
  }
}
