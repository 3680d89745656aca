package evenpass.agent.sleep;

import evenpass.agent.session.Session;
import java.time.Instant;
import java.util.Optional;

/** Decides when an agent is awake. It alone begins and ends sessions. */
public interface WakeCycle {
  /** Hands an event to the session, if there is one, and then does whatever is due. */
  void handle(Runnable event);

  /** Returns how long nothing is due. */
  long idleMs();

  /** Returns the session, unless the agent is asleep or still waking. */
  Optional<Session> session();

  /** Returns when the agent will wake, if it is asleep. May be called from any thread. */
  default Optional<Instant> asleepUntil() {
    return Optional.empty();
  }
}
