package evenpass.simulator.endtoend.chaos;

import evenpass.controller.inbox.Inbox;
import evenpass.controller.inbox.StoredNumbers;
import evenpass.controller.inbox.WholeMessage;
import evenpass.simulator.run.MemoryInbox;
import java.io.IOException;
import java.util.List;

/** The controller's disk. It outlasts the controller, and can be full for a while. */
final class FallibleInbox implements Inbox {
  private final World world;
  private Inbox sound;
  private long fullUntilMs;

  FallibleInbox(World world) {
    this.world = world;
    wipe();
  }

  void fill(long durationMs) {
    fullUntilMs = Math.max(fullUntilMs, world.time().wallMs() + durationMs);
  }

  boolean isFull() {
    return world.time().wallMs() < fullUntilMs;
  }

  /** Forgets which messages it has stored. */
  void wipe() {
    sound =
        new MemoryInbox(
            message -> {
              world.messages().arrived(message);
              world.ground().take(message);
            });
  }

  @Override
  public StoredNumbers numbers() {
    return sound.numbers();
  }

  @Override
  public void store(List<WholeMessage> messages) throws IOException {
    if (!isFull()) {
      sound.store(messages);
    } else {
      world.sabotage().failToStore(messages, numbers());
    }
  }
}
