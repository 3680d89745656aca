package evenpass.simulator.fleet;

import evenpass.agent.queue.MessageId;
import evenpass.agent.queue.MessageStore;
import evenpass.agent.queue.NewMessage;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A store for simulated terminals, which lasts as long as the process. */
public final class MemoryStore implements MessageStore {
  private final Map<MessageId, NewMessage> messages = new HashMap<>();
  private long nextQueueId;

  /** Makes one whose queue ids count up from this one. */
  public MemoryStore(long firstQueueId) {
    nextQueueId = firstQueueId;
  }

  @Override
  public synchronized Contents load() {
    return new Contents(
        nextQueueId++,
        messages.entrySet().stream().map(kept -> kept.getValue().queuedAs(kept.getKey())).toList());
  }

  @Override
  public synchronized void add(MessageId first, List<NewMessage> added) {
    for (int i = 0; i < added.size(); i++) {
      messages.put(first.plus(i), added.get(i));
    }
  }

  @Override
  public synchronized Optional<byte[]> read(MessageId id) {
    return Optional.ofNullable(messages.get(id)).map(NewMessage::data);
  }

  @Override
  public synchronized void remove(List<MessageId> ids) {
    ids.forEach(messages::remove);
  }
}
