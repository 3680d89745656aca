package evenpass.controller.ground;

import evenpass.common.time.Loop;
import evenpass.controller.ground.Transfer.State;
import evenpass.controller.inbox.MessageKey;
import evenpass.controller.inbox.WholeMessage;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The messages that the broker won't pass. They are tried again in rounds, with growing pauses
 * between. A round begins with the shortest message alone, sends more at a time as they pass, and
 * ends at the first that is too long.
 */
final class HeldMessages {
  private static final int FIRST_PAUSE_MS = 10_000;
  private static final int LONGEST_PAUSE_MS = 300_000;
  private static final int MAX_AT_ONCE = 32;

  private final HeldStore store;
  private final BrokerLimit limit;
  private final Loop loop;
  private final Runnable onChange;
  private final Set<MessageKey> keys = new HashSet<>();
  private final Deque<MessageKey> round = new ArrayDeque<>();
  private final List<Transfer> tried = new ArrayList<>();
  private boolean isRoundDue = true;
  private int atOnce;
  private long pauseMs = FIRST_PAUSE_MS;
  private long rounds;
  private boolean isTimerSet;

  /** {@code onChange} must lead to a call of {@link #advance}. */
  HeldMessages(HeldStore store, BrokerLimit limit, Loop loop, Runnable onChange) {
    this.store = store;
    this.limit = limit;
    this.loop = loop;
    this.onChange = onChange;
  }

  int count() {
    return keys.size();
  }

  boolean contains(MessageKey key) {
    return keys.contains(key);
  }

  void hold(WholeMessage message) throws IOException {
    store.hold(message);
    keys.add(message.key());
  }

  void delete(MessageKey key) throws IOException {
    store.deleteHeld(key);
    keys.remove(key);
  }

  /** Begins a round without waiting for its time, since the broker may have changed. */
  void retrySoon() {
    isRoundDue = true;
    pauseMs = FIRST_PAUSE_MS;
    onChange.run();
  }

  /** Takes the outcomes of those that were tried, and tries further ones. */
  void advance(Consumer<Transfer> attempt) throws IOException {
    for (Transfer transfer : List.copyOf(tried)) {
      if (transfer.state() != State.UNDERWAY) {
        takeOutcome(transfer);
        tried.remove(transfer);
      }
    }
    if (isRoundDue && round.isEmpty() && tried.isEmpty()) {
      round.addAll(store.held());
      keys.clear();
      keys.addAll(round);
      isRoundDue = false;
      isTimerSet = false;
      rounds++;
      atOnce = 1;
    }
    while (!round.isEmpty() && tried.size() < atOnce) {
      Optional<WholeMessage> message = store.readHeld(round.element());
      round.remove();
      if (message.isPresent()) {
        Transfer transfer = new Transfer(message.get(), onChange);
        tried.add(transfer);
        attempt.accept(transfer);
      }
    }
    if (!keys.isEmpty() && tried.isEmpty() && !isTimerSet) {
      setTimer();
    }
  }

  private void takeOutcome(Transfer transfer) throws IOException {
    if (transfer.state() == State.PASSED) {
      delete(transfer.message().key());
      limit.notePassed(transfer.payload().length);
      atOnce = Math.min(MAX_AT_ONCE, atOnce + 1);
      pauseMs = FIRST_PAUSE_MS;
    } else {
      limit.noteFailed(transfer);
      if (!limit.hasPassed(transfer.payload().length)) {
        round.clear();
      }
    }
  }

  private void setTimer() {
    long latestRound = rounds;
    isTimerSet = true;
    loop.after(
        pauseMs,
        () -> {
          if (rounds == latestRound) {
            isRoundDue = true;
            onChange.run();
          }
        });
    pauseMs = Math.min(LONGEST_PAUSE_MS, 2 * pauseMs);
  }
}
