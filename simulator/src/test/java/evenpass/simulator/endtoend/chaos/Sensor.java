package evenpass.simulator.endtoend.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.agent.core.AgentParts;
import evenpass.agent.queue.MessageId;
import evenpass.agent.queue.MessageQueue;
import evenpass.agent.queue.NewMessage;
import evenpass.agent.queue.QueuedMessage;
import evenpass.common.burst.BurstCheck;
import evenpass.common.burst.BurstFormat;
import evenpass.common.burst.BurstKey;
import evenpass.simulator.fleet.MemoryStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The application on a terminal, and the disk that its messages are on. Both outlast the agent. */
final class Sensor {
  private final World world;
  private final String terminal;
  private final MemoryStore store;
  private MessageQueue queue;

  /** The last copy that was made of the disk. */
  private Map<MessageId, NewMessage> copy = Map.of();

  Sensor(World world, String terminal) {
    this.world = world;
    this.terminal = terminal;
    store = new MemoryStore(world.random().split().nextLong(1L << 48));
  }

  /** Where there are keys, each has its own, so that one's bursts can't pass for another's. */
  AgentParts attachTo(AgentParts parts) {
    try {
      queue = new MessageQueue(store, MessageQueue.DEFAULT_LIMIT_BYTES);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    BurstKey key =
        world
            .keys()
            .filter(keys -> keys.admits(terminal))
            .map(keys -> new BurstKey(keys.credential(terminal)))
            .orElse(null);
    return parts.withQueue(queue, world.usesRadioLink() ? BurstCheck.NONE : key);
  }

  /** Queues a message of 1 byte to the limit. Most are short, and some are urgent. */
  void send() {
    RandomChoices random = world.random();
    int length =
        random.chance(0.02)
            ? BurstFormat.MAX_MESSAGE_BYTES
            : random.between(1, 1 << random.between(0, 14));
    byte[] data = new byte[length];
    random.split().nextBytes(data);
    try {
      assertThat(queue.add(List.of(new NewMessage(data, random.chance(0.2), NewMessage.NEVER))))
          .isOne();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    world.messages().queued(terminal, data);
    if (random.chance(0.1)) {
      copy = contents();
    }
  }

  /** Puts the copy in place of the disk, which destroys the messages that only the disk had. */
  void restore() {
    Map<MessageId, NewMessage> destroyed = contents();
    store.remove(List.copyOf(destroyed.keySet()));
    copy.forEach((id, message) -> store.add(id, List.of(message)));
    destroyed.keySet().removeAll(copy.keySet());
    destroyed.values().forEach(message -> world.messages().destroyed(terminal, message.data()));
  }

  boolean isDone() {
    return queue.messages().isEmpty();
  }

  private Map<MessageId, NewMessage> contents() {
    Map<MessageId, NewMessage> contents = new HashMap<>();
    for (QueuedMessage message : store.load().messages()) {
      byte[] data = store.read(message.id()).orElseThrow();
      contents.put(message.id(), new NewMessage(data, message.isUrgent(), message.expiresMs()));
    }
    return contents;
  }
}
