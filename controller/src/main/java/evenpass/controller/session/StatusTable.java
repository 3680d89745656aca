package evenpass.controller.session;

import evenpass.common.message.Reply;
import evenpass.common.message.TerminalStatus;
import evenpass.common.time.ClockStepDetector;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.Obstacle;
import evenpass.common.wire.Sleep;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each terminal's latest status. The network's threads write and the slot thread reads, and
 * since nothing queues, no flood can grow it or hold up a frame.
 */
final class StatusTable {
  /** How many of its own intervals an agent may go unheard before it counts as gone. */
  private static final double INTERVALS_UNTIL_GONE = 3.5;

  /** After this many intervals unheard, an agent no longer keeps another from its id. */
  private static final double INTERVALS_UNTIL_YIELDING = 1.25;

  /** Statuses that say nothing new get no answer if they come closer together than this. */
  private static final int LEAST_GAP_MS = 20;

  /** A status that is older than the last by more than this means a clock step, not reordering. */
  private static final int REORDERING_MS = 2000;

  private static final int NO_SESSION = -1;
  private static final long LONG_AGO_MS = Long.MIN_VALUE / 2;

  /**
   * A terminal's latest status.
   *
   * @param aheadMs how far the time in it was ahead of ours when it arrived
   * @param oustedSession that of the agent which held this id before
   */
  record LastStatus(ExtendedStatus extended, long heardMs, long aheadMs, int oustedSession) {
    TerminalStatus status() {
      return extended.status();
    }

    boolean isCurrent(long nowMs) {
      return status().state() != TerminalStatus.State.LEAVING && nowMs <= currentUntilMs();
    }

    long currentUntilMs() {
      return heardMs + (long) (INTERVALS_UNTIL_GONE * status().intervalMs());
    }

    /** Returns the time of day at which it arrived, by our clock. */
    long arrivedWallMs() {
      return status().sentMs() - aheadMs;
    }

    boolean isReady(long nowMs) {
      return status().state() == TerminalStatus.State.READY && isCurrent(nowMs);
    }

    /** The shorter interval counts, so that one stray status can't hold an id for an hour. */
    boolean keepsOut(TerminalStatus other, long nowMs) {
      int intervalMs = Math.min(status().intervalMs(), other.intervalMs());
      return other.session() == oustedSession
          && (double) (nowMs - heardMs) <= INTERVALS_UNTIL_YIELDING * intervalMs;
    }
  }

  private record NotedObstacle(int session, Obstacle obstacle) {}

  private final Map<String, LastStatus> latest = new ConcurrentHashMap<>();

  /** Here the slot thread writes, and the network's threads read. */
  private final Map<String, NotedObstacle> obstacles = new ConcurrentHashMap<>();

  /** The terminals whose latest status has changed since the slot thread last asked. */
  private final Set<String> changed = ConcurrentHashMap.newKeySet();

  /** Hands over each terminal whose latest status has changed since the last call. */
  void drainChanged(Consumer<String> reader) {
    if (!changed.isEmpty()) {
      for (Iterator<String> each = changed.iterator(); each.hasNext(); ) {
        String terminal = each.next();
        each.remove();
        reader.accept(terminal);
      }
    }
  }

  @Nullable LastStatus latest(String terminal) {
    return latest.get(terminal);
  }

  void noteObstacle(String terminal, int session, Obstacle obstacle) {
    if (obstacle == Obstacle.NONE) {
      obstacles.remove(terminal);
    } else {
      obstacles.put(terminal, new NotedObstacle(session, obstacle));
    }
  }

  /** Returns what was last noted in this session of an agent. */
  Obstacle obstacle(String terminal, int session) {
    NotedObstacle noted = obstacles.get(terminal);
    return noted != null && noted.session() == session ? noted.obstacle() : Obstacle.NONE;
  }

  void dismiss(String terminal) {
    LastStatus last = latest.get(terminal);
    if (last != null) {
      latest.put(
          terminal, new LastStatus(last.extended(), LONG_AGO_MS, last.aheadMs(), NO_SESSION));
      changed.add(terminal);
    }
  }

  void dismissAll() {
    latest.keySet().forEach(this::dismiss);
  }

  /**
   * Of two agents with one id, the one that came later is served. That is the right one after a
   * restart, and grants name the session, so the two never send together.
   */
  Optional<Reply.Verdict> take(String terminal, ExtendedStatus extended, long nowMs, long wallMs) {
    TerminalStatus status = extended.status();
    LastStatus last = latest.get(terminal);
    if (last != null && last.extended().sleep() != Sleep.NEVER && isWill(status)) {
      // A sleeper whose link drops during a call goes back to sleep, with what it last reported.
      if (status.session() == last.status().session()) {
        dismiss(terminal);
      }
      return Optional.empty();
    }
    int ousted = NO_SESSION;
    if (last != null && last.isCurrent(nowMs)) {
      TerminalStatus before = last.status();
      if (last.keepsOut(status, nowMs)) {
        return Optional.of(Reply.Verdict.DUPLICATE);
      }
      boolean same = status.session() == before.session();
      if (!same && status.state() == TerminalStatus.State.LEAVING) {
        // The goodbye of an earlier agent, which a broker may say long after it has died.
        return Optional.empty();
      }
      long olderMs = before.sentMs() - status.sentMs();
      if (same && olderMs > 0 && olderMs < REORDERING_MS) {
        return Optional.of(Reply.Verdict.ACCEPTED);
      }
      if (same && status.state() == before.state() && nowMs - last.heardMs() < LEAST_GAP_MS) {
        return Optional.empty();
      }
      ousted = same ? last.oustedSession() : before.session();
    }
    if (!isStalePromise(status, wallMs)) {
      latest.put(terminal, new LastStatus(extended, nowMs, status.sentMs() - wallMs, ousted));
      changed.add(terminal);
    }
    return Optional.of(Reply.Verdict.ACCEPTED);
  }

  /** Tells whether it is the goodbye that a broker says for an agent whose connection is lost. */
  private static boolean isWill(TerminalStatus status) {
    return status.state() == TerminalStatus.State.LEAVING && status.sentMs() == 0;
  }

  /**
   * An agent that says it is ready, by a clock that seems to be behind, may have checked it before
   * ours stepped. The reply will tell it. A time of 0 is one that was left out.
   */
  private static boolean isStalePromise(TerminalStatus status, long wallMs) {
    return status.state() == TerminalStatus.State.READY
        && status.sentMs() != 0
        && wallMs - status.sentMs() > ClockStepDetector.OLDEST_MESSAGE_MS;
  }
}
