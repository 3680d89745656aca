package evenpass.agent.link.coap;

import evenpass.common.error.WarningLog;
import evenpass.common.time.Daemons;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The two threads that any number of links share. One sends, keeps the timers, and runs DTLS. The
 * other waits on all the plain sockets, and runs the protocol on each datagram before it reads the
 * next. So a grant changes threads only once, and a flood waits in the system's buffer.
 */
public final class CoapThreads implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(CoapThreads.class);

  /** This is one more than a datagram may have, so that a longer one is noticed. */
  private static final int BUFFER_BYTES = 2049;

  // Only the receiving thread touches the buffer, and the tasks that a datagram has led to.
  private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES);
  private final Queue<Runnable> followUpTasks = new ArrayDeque<>();

  private volatile @Nullable Thread receiving;

  private final ScheduledExecutorService protocol =
      new Daemons.Scheduled("evenpass-coap") {
        @Override
        public void execute(Runnable task) {
          if (Thread.currentThread().equals(receiving)) {
            followUpTasks.add(task);
          } else {
            super.execute(task);
          }
        }
      };

  private final WarningLog warnings = new WarningLog(LOG::warn);
  private @Nullable Selector selector;

  ScheduledExecutorService protocol() {
    return protocol;
  }

  /** Hands on each datagram that arrives, until the channel is closed. The buffer is reused. */
  synchronized void listen(DatagramChannel channel, Consumer<DatagramPacket> listener)
      throws IOException {
    if (selector == null) {
      Selector opened = Selector.open();
      Daemons.start("evenpass-datagrams", () -> receive(opened));
      selector = opened;
    }
    channel
        .configureBlocking(false)
        .register(selector, SelectionKey.OP_READ, (Runnable) () -> receiveOne(channel, listener));
    wake();
  }

  /** Makes the selector notice new and closed channels. A closed one keeps its port until then. */
  synchronized void wake() {
    if (selector != null) {
      selector.wakeup();
    }
  }

  @Override
  public synchronized void close() {
    protocol.shutdownNow();
    if (selector != null) {
      try {
        selector.close();
      } catch (IOException e) {
        warnings.warn("can't stop listening", e);
      }
    }
  }

  private void receive(Selector from) {
    receiving = Thread.currentThread();

    while (from.isOpen()) {
      try {
        from.select(key -> ((Runnable) key.attachment()).run());
      } catch (IOException | RuntimeException e) {
        if (from.isOpen()) {
          warnings.warn("can't wait for datagrams", e);
        }
      }
    }
  }

  /** Takes only one datagram, so that a flood at one socket can't starve the others. */
  private void receiveOne(DatagramChannel channel, Consumer<DatagramPacket> listener) {
    try {
      SocketAddress sender = channel.receive(buffer.clear());
      if (sender != null && buffer.hasRemaining()) {
        listener.accept(
            new DatagramPacket(buffer.array(), buffer.arrayOffset(), buffer.position(), sender));
      }
      while (!followUpTasks.isEmpty()) {
        followUpTasks.remove().run();
      }
    } catch (IOException | RuntimeException e) {
      if (channel.isOpen()) {
        warnings.warn("can't receive a datagram", e);
      }
    }
  }
}
