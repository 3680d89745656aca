package evenpass.simulator.endtoend.links;

import static org.awaitility.Awaitility.await;

import evenpass.agent.link.ControllerLink;
import evenpass.controller.link.mqtt.BestEffortClient;
import evenpass.simulator.endtoend.Program;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** Listens to either end's link, and holds up each thread that brings a message until it closes. */
final class BusyReader implements BestEffortClient.Subscriber, AutoCloseable {
  private final AtomicInteger connections = new AtomicInteger();
  private final CompletableFuture<Void> closed = new CompletableFuture<>();
  private volatile boolean hasMessage;

  /** Sends again and again until the link has connected so many times. */
  void awaitConnections(int count, Runnable send) {
    await()
        .atMost(Program.PATIENCE)
        .until(
            () -> {
              send.run();
              return connections.get() >= count;
            });
  }

  void awaitMessage() {
    await().atMost(Program.PATIENCE).until(() -> hasMessage);
  }

  ControllerLink.Listener asAgent() {
    return new ControllerLink.Listener(
        grants -> holdUp(), reply -> holdUp(), connections::incrementAndGet);
  }

  @Override
  public void onSubscribed() {
    connections.incrementAndGet();
  }

  @Override
  public void onMessage(String topic, byte[] payload) {
    holdUp();
  }

  @Override
  public void close() {
    closed.complete(null);
  }

  private void holdUp() {
    hasMessage = true;
    closed.join();
  }
}
