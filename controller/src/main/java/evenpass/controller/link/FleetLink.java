package evenpass.controller.link;

import evenpass.common.message.ControllerStatus;
import evenpass.common.message.GrantMessage;
import evenpass.common.wire.ExtendedGrants;
import evenpass.common.wire.ExtendedStatus;
import evenpass.controller.link.keys.KeyRing;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The controller's way to its agents. It may lose any message, and it never makes a caller wait.
 */
public interface FleetLink extends AutoCloseable {
  /** Answers what arrives, at once and on any thread. */
  interface StatusHandler {
    boolean knows(String terminal);

    StatusResult take(String terminal, ExtendedStatus status);

    /** Counts a terminal as gone until its next status. */
    void dismiss(String terminal);

    /** Returns the message for a terminal that has no grants. */
    GrantMessage noGrants(String terminal);

    ControllerStatus status();
  }

  /** Starts to serve, or says why it can't. */
  void open(StatusHandler handler) throws IOException;

  /** Returns the keys that it is secured with, or null if there are none. */
  default @Nullable KeyRing keys() {
    return null;
  }

  /** Tells whether the link itself needs a slot of the run, beyond those that it always needs. */
  default boolean isSetAside(long slot) {
    return false;
  }

  void publish(ExtendedGrants grants);

  /** Announces the status, on a link where it isn't asked for. */
  default void publish(ControllerStatus status) {}

  @Override
  void close();
}
