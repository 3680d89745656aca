package evenpass.controller.link;

import evenpass.common.wire.ExtendedReply;
import java.util.Optional;

/** What the controller says to a status. */
public sealed interface StatusResult {
  /** Returns the reply to send, if there is one. */
  default Optional<ExtendedReply> reply() {
    return this instanceof Answer answer ? Optional.of(answer.message()) : Optional.empty();
  }

  /** A reply, which may be a refusal. */
  record Answer(ExtendedReply message) implements StatusResult {}

  /** Why there is no reply. */
  enum NoAnswer implements StatusResult {
    /** The terminal has no key in force. */
    NO_KEY,
    /** The status came too soon after the last, and says nothing new. */
    TOO_SOON,
    /** It says that an agent is gone, so nobody would read a reply. */
    AGENT_GONE,
    /** Another satellite of the constellation serves the terminal now. */
    OTHER_SATELLITE
  }
}
