package evenpass.simulator.endtoend.chaos;

import evenpass.controller.ground.HeldStore;
import evenpass.controller.inbox.GroundQueue;
import evenpass.controller.inbox.MessageKey;
import evenpass.controller.inbox.WholeMessage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** What the controller's disk keeps for the ground. It outlasts the controller. */
final class MemoryGroundStore implements GroundQueue, HeldStore {
  private final BooleanSupplier isFull;
  private final List<WholeMessage> journal = new ArrayList<>();
  private final Map<MessageKey, WholeMessage> held = new LinkedHashMap<>();

  // By reader, an index in the journal.
  private final int[] confirmed = new int[2];
  private final int[] handedOut = new int[2];

  private boolean hasCollector;

  MemoryGroundStore(BooleanSupplier isFull) {
    this.isFull = isFull;
  }

  void add(WholeMessage message) {
    journal.add(message);
  }

  /** A crash can also lose the latest confirmations, which are not synced. */
  void reopen(int lostConfirmations) {
    for (int reader = 0; reader < confirmed.length; reader++) {
      confirmed[reader] = Math.max(0, confirmed[reader] - lostConfirmations);
      handedOut[reader] = confirmed[reader];
    }
  }

  @Override
  public Optional<WholeMessage> next(String reader) {
    int end = reader.equals(GROUND) ? journal.size() : confirmed[indexOf(GROUND)];
    return handedOut[indexOf(reader)] < end
        ? Optional.of(journal.get(handedOut[indexOf(reader)]++))
        : Optional.empty();
  }

  @Override
  public void confirm(String reader) {
    confirmed[indexOf(reader)]++;
  }

  @Override
  public long waiting(String reader) {
    return (long) journal.size() - confirmed[indexOf(reader)];
  }

  @Override
  public boolean hasCollector() {
    return hasCollector;
  }

  @Override
  public void setHasCollector(boolean hasCollector) {
    this.hasCollector = hasCollector;
  }

  @Override
  public void hold(WholeMessage message) throws IOException {
    if (isFull.getAsBoolean()) {
      throw new IOException("no space left on device");
    }
    held.put(message.key(), message);
  }

  @Override
  public List<MessageKey> held() {
    return held.values().stream()
        .sorted(Comparator.comparingInt(message -> message.data().length))
        .map(WholeMessage::key)
        .toList();
  }

  @Override
  public Optional<WholeMessage> readHeld(MessageKey key) {
    return Optional.ofNullable(held.get(key));
  }

  @Override
  public void deleteHeld(MessageKey key) {
    held.remove(key);
  }

  private static int indexOf(String reader) {
    return reader.equals(GROUND) ? 0 : 1;
  }
}
