package evenpass.agent.session;

import evenpass.common.wire.Appointment;
import evenpass.common.wire.Sleep;
import java.io.IOException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The way in which an agent keeps in touch with its controller. It makes the sessions. */
public interface Signalling {
  /**
   * Makes it usable, whether or not the controller can be reached yet.
   *
   * @param events takes what arrives, from any thread, and has the session handle it if there is
   *     one
   */
  void open(Executor events) throws IOException;

  /** Begins a session, which takes the place of any earlier one. */
  Session beginSession(AgentContext agent, SessionPolicy policy);

  /** Says which appointment the agent is keeping, or with null that any satellite will do. */
  void address(@Nullable Appointment appointment);

  /**
   * Returns the least backlog with which a sleeper calls at the rise, and not at its own moment.
   */
  default long wholePassBits() {
    return Sleep.BUSY_BITS;
  }

  /** Lets go of what isn't needed between two sessions. */
  default void pause() {}

  /** Returns the longest that a handshake can hold up the first status of a session. */
  default int connectMs() {
    return 0;
  }
}
