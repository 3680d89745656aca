package evenpass.controller.fleet;

import evenpass.common.message.TerminalStatus;
import evenpass.common.time.ClockStepDetector;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.Obstacle;
import org.jspecify.annotations.Nullable;

/**
 * The latest status from a terminal's agent. The links' threads write it and the slot thread reads
 * it. Since nothing queues, no flood of statuses can use up memory or hold up a frame.
 */
public final class AgentStatus {
  /** Statuses that say nothing new get no answer if they come closer together than this. */
  private static final int LEAST_GAP_MS = 20;

  /** A status that is older than the last by more than this means a clock step, not reordering. */
  private static final int REORDERING_MS = 2000;

  /** What became of a status. */
  public enum Disposition {
    /** It is now the latest, or has ended the latest. */
    RECORDED,
    /** It is answered, but what it says is out of date. */
    OUTDATED,
    /** It is from an agent that a later one with the same id has replaced. */
    DUPLICATE,
    /** It came too soon after the last, and says nothing new. */
    TOO_SOON,
    /** It says that an agent is gone which can't be answered any more. */
    GOODBYE
  }

  private record NotedObstacle(int session, Obstacle obstacle) {}

  private volatile @Nullable LastStatus latest;

  /** The slot thread writes this, and the links' threads read it. */
  private volatile @Nullable NotedObstacle noted;

  /** The status that the rest of the context is based on. Only the slot thread uses it. */
  private @Nullable LastStatus applied;

  public @Nullable LastStatus latest() {
    return latest;
  }

  public @Nullable LastStatus applied() {
    return applied;
  }

  public void setApplied(LastStatus status) {
    applied = status;
  }

  /** Returns what last kept the terminal from being served in this session of its agent. */
  public Obstacle obstacle(int session) {
    NotedObstacle last = noted;
    return last != null && last.session() == session ? last.obstacle() : Obstacle.NONE;
  }

  public void noteObstacle(int session, Obstacle obstacle) {
    noted = obstacle == Obstacle.NONE ? null : new NotedObstacle(session, obstacle);
  }

  /** Counts the agent as gone until its next status. */
  public synchronized void dismiss() {
    LastStatus last = latest;
    latest = last == null ? null : last.lapsed();
  }

  /**
   * Takes a status. Of two agents with one id, the one that came later is served. That is the right
   * one after a restart, and grants name the session, so the two never send together.
   *
   * @param nowMs by the steady clock
   */
  public synchronized Disposition record(ExtendedStatus extended, long nowMs, long wallMs) {
    TerminalStatus status = extended.status();
    LastStatus last = latest;
    if (last != null && last.sleeps() && isLastWill(status)) {
      // A sleeper whose link drops during a call goes back to sleep, with what it last reported.
      if (status.session() == last.session()) {
        dismiss();
      }
      return Disposition.GOODBYE;
    }
    int replacedSession = LastStatus.NO_SESSION;
    if (last != null && last.isCurrent(nowMs)) {
      if (last.keepsOut(status, nowMs)) {
        return Disposition.DUPLICATE;
      }
      boolean sameAgent = status.session() == last.session();
      if (!sameAgent && status.state() == TerminalStatus.State.LEAVING) {
        return Disposition.GOODBYE; // A broker may send this long after the agent has died.
      }
      long olderMs = last.status().sentMs() - status.sentMs();
      if (sameAgent && olderMs > 0 && olderMs < REORDERING_MS) {
        return Disposition.OUTDATED;
      }
      if (sameAgent
          && status.state() == last.status().state()
          && nowMs - last.heardMs() < LEAST_GAP_MS) {
        return Disposition.TOO_SOON;
      }
      replacedSession = sameAgent ? last.replacedSession() : last.session();
    }
    if (isReadyByAnOldClock(status, wallMs)) {
      return Disposition.OUTDATED;
    }
    latest = new LastStatus(extended, nowMs, status.sentMs() - wallMs, replacedSession);
    return Disposition.RECORDED;
  }

  /** Tells whether it is the status that a broker sends for an agent whose connection is lost. */
  private static boolean isLastWill(TerminalStatus status) {
    return status.state() == TerminalStatus.State.LEAVING && status.sentMs() == 0;
  }

  /**
   * An agent that says it is ready, by a clock that seems to be behind, may have checked its clock
   * before ours stepped. The reply will tell it. A time of 0 is one that was left out.
   */
  private static boolean isReadyByAnOldClock(TerminalStatus status, long wallMs) {
    return status.state() == TerminalStatus.State.READY
        && status.sentMs() != 0
        && wallMs - status.sentMs() > ClockStepDetector.OLDEST_MESSAGE_MS;
  }
}
