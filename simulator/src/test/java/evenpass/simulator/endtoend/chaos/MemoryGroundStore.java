package evenpass.simulator.endtoend.chaos;

import evenpass.controller.ground.GroundStore;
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
final class MemoryGroundStore implements GroundStore {
  private final BooleanSupplier isFull;
  private final List<WholeMessage> journal = new ArrayList<>();
  private final Map<MessageKey, WholeMessage> held = new LinkedHashMap<>();

  // By stage, an index in the journal.
  private final int[] confirmed = new int[Stage.values().length];
  private final int[] handedOut = new int[Stage.values().length];

  private boolean hasCollector;

  MemoryGroundStore(BooleanSupplier isFull) {
    this.isFull = isFull;
  }

  void add(WholeMessage message) {
    journal.add(message);
  }

  /** A crash can also lose the latest confirmations, which are not synced. */
  void reopen(int lostConfirmations) {
    for (int stage = 0; stage < confirmed.length; stage++) {
      confirmed[stage] = Math.max(0, confirmed[stage] - lostConfirmations);
      handedOut[stage] = confirmed[stage];
    }
  }

  @Override
  public Optional<WholeMessage> next(Stage stage) {
    int end = stage == Stage.BROKER ? journal.size() : confirmed[indexOf(Stage.BROKER)];
    return handedOut[indexOf(stage)] < end
        ? Optional.of(journal.get(handedOut[indexOf(stage)]++))
        : Optional.empty();
  }

  @Override
  public void confirm(Stage stage) {
    confirmed[indexOf(stage)]++;
  }

  @Override
  public long waiting(Stage stage) {
    return (long) journal.size() - confirmed[indexOf(stage)];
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

  private static int indexOf(Stage stage) {
    return stage == Stage.BROKER ? 0 : 1;
  }
}
