package evenpass.controller.ground;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.error.WarningLog;
import evenpass.common.net.Topics;
import evenpass.common.time.Loop;
import evenpass.controller.ground.Transfer.State;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Asks the collector which messages it has, and repeats those that it lacks.
 *
 * <p>It works in rounds, each of which asks about the oldest unacknowledged messages. After a loss
 * it asks about fewer, so that its repeats don't overflow the broker's queue again. A round that is
 * left without an answer is begun again only when the collector announces itself. So a collector
 * that is stopped costs no traffic, and a lost answer repeats no message.
 */
final class CollectorCheck {
  /** Leaves room for the query's first line. */
  private static final int QUERY_BYTES = SendQueue.ALWAYS_ALLOWED_BYTES - 40;

  private static final int MAX_REPEATS = 3;
  private static final int MIN_ROUND = 4;
  private static final int MAX_ROUND = 500;
  private static final int MAX_UNANSWERED = 4096;

  /** A broker that keeps no order between topics may need this long to deliver the repeats. */
  private static final int PAUSE_AFTER_REPEATS_MS = 200;

  private static final int FIRST_TIMEOUT_MS = 4000;
  private static final int MAX_TIMEOUT_MS = 64_000;

  private final Topics topics;
  private final String run;
  private final SendQueue queue;
  private final Loop loop;
  private final WarningLog warnings;

  /** The messages that the collector has not acknowledged, and how often each was repeated. */
  private final Map<Transfer, Integer> unacknowledged = new LinkedHashMap<>();

  /** The queries that have no answer yet, by their number. Those of this round are the last. */
  private final NavigableMap<Long, List<Transfer>> unanswered = new TreeMap<>();

  private long queries;
  private long firstOfRound;
  private boolean isRoundOpen;
  private int unsentPackets;
  private long lastProgressMs;
  private long timeoutMs = FIRST_TIMEOUT_MS;
  private int roundSize = MAX_ROUND;
  private boolean hasLost;
  private boolean hasRepeated;
  private boolean isRoundPlanned;

  CollectorCheck(Topics topics, String run, SendQueue queue, Loop loop, WarningLog warnings) {
    this.topics = topics;
    this.run = run;
    this.queue = queue;
    this.loop = loop;
    this.warnings = warnings;
  }

  /** Takes a message that has been published. It passes once the collector has stored it. */
  void add(Transfer transfer) {
    unacknowledged.put(transfer, 0);
    planRound();
  }

  /** Gives up on every unacknowledged message, since there is no collector any more. */
  void clear() {
    List<Transfer> givenUp = List.copyOf(unacknowledged.keySet());
    unacknowledged.clear();
    unanswered.clear();
    isRoundOpen = false;
    givenUp.forEach(transfer -> transfer.end(State.DROPPED));
  }

  /** The collector is running, so a query that it has left unanswered for long was lost. */
  void onAnnouncement() {
    if (isOverdue(timeoutMs)) {
      timeoutMs = Math.min(MAX_TIMEOUT_MS, 2 * timeoutMs);
      hasLost = true;
      isRoundOpen = false;
      planRound();
    }
  }

  /** Tells whether an answer has been awaited for so long since the broker took the queries. */
  boolean isOverdue(long waitMs) {
    return isRoundOpen && unsentPackets == 0 && loop.steadyMs() - lastProgressMs >= waitMs;
  }

  void onAnswer(CollectorAnswer answer) {
    List<Transfer> asked = unanswered.get(answer.number());
    if (asked == null || asked.size() != answer.stored().size()) {
      return;
    }
    // Queries arrive in their order, so any that this one has overtaken were lost.
    hasLost |= unanswered.firstKey() < answer.number();
    unanswered.headMap(answer.number(), true).clear();
    lastProgressMs = loop.steadyMs();
    timeoutMs = FIRST_TIMEOUT_MS;
    for (int i = 0; i < asked.size(); i++) {
      if (answer.stored().get(i)) {
        end(asked.get(i), State.PASSED);
      } else if (isRoundOpen && answer.number() >= firstOfRound) {
        repeat(asked.get(i));
      }
    }
    if (unanswered.isEmpty()) {
      isRoundOpen = false;
      planRound();
    }
  }

  private void planRound() {
    if (!isRoundPlanned && !isRoundOpen && !unacknowledged.isEmpty()) {
      isRoundPlanned = true;
      loop.after(hasRepeated ? PAUSE_AFTER_REPEATS_MS : 0, this::beginRound);
    }
  }

  private void beginRound() {
    isRoundPlanned = false;
    isRoundOpen = !unacknowledged.isEmpty();
    firstOfRound = queries + 1;
    roundSize = hasLost ? Math.max(MIN_ROUND, roundSize / 4) : Math.min(MAX_ROUND, 2 * roundSize);
    hasLost = false;
    hasRepeated = false;
    List<Transfer> batch = new ArrayList<>();
    int bytes = 0;
    for (Transfer transfer : unacknowledged.keySet().stream().limit(roundSize).toList()) {
      int lineBytes = CollectorQuery.line(transfer.message().key()).getBytes(UTF_8).length;
      if (bytes + lineBytes > QUERY_BYTES) {
        ask(batch);
        batch = new ArrayList<>();
        bytes = 0;
      }
      batch.add(transfer);
      bytes += lineBytes;
    }
    if (!batch.isEmpty()) {
      ask(batch);
    }
  }

  private void ask(List<Transfer> batch) {
    unanswered.put(++queries, batch);
    unanswered.headMap(queries - MAX_UNANSWERED).clear();
    CollectorQuery query =
        new CollectorQuery(queries, batch.stream().map(one -> one.message().key()).toList());
    unsentPackets++;
    queue.add(
        topics.query(run),
        query.bytes(),
        outcome -> {
          unsentPackets--;
          lastProgressMs = loop.steadyMs();
        });
  }

  /** Repeats have topics of their own, so that a plain subscriber gets no message twice. */
  private void repeat(Transfer transfer) {
    if (!unacknowledged.containsKey(transfer)) {
      return;
    }
    int repeats = unacknowledged.merge(transfer, 1, Integer::sum);
    hasLost |= repeats > 1;
    if (repeats > MAX_REPEATS) {
      end(transfer, State.DROPPED);
      return;
    }
    hasRepeated = true;
    warnings.warn("sending again what the collector lacks", transfer.message().key());
    queue.add(
        topics.repeats(transfer.message().queue().terminal()),
        transfer.payload(),
        outcome -> {
          if (outcome != State.PASSED) {
            end(transfer, outcome);
          }
        });
  }

  private void end(Transfer transfer, State outcome) {
    unacknowledged.remove(transfer);
    transfer.end(outcome);
  }
}
