package evenpass.controller.ground;

import evenpass.common.error.WarningLog;
import evenpass.common.net.Topics;
import evenpass.controller.ground.Transfer.State;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * Infers the broker's size limit from the messages that passed and failed. With that it logs the
 * likely cause of a failure, and tells which messages are not worth trying.
 */
final class BrokerLimit {
  private final Topics topics;
  private final WarningLog warnings;

  /** The two smallest sizes that have failed. One is dropped when a message as long passes. */
  private final NavigableSet<Integer> failedBytes = new TreeSet<>();

  private int failures;
  private int passedBytes;

  BrokerLimit(Topics topics, WarningLog warnings) {
    this.topics = topics;
    this.warnings = warnings;
  }

  /** Notes a message that came back from the broker, or that the collector has stored. */
  void notePassed(int bytes) {
    passedBytes = Math.max(passedBytes, bytes);
    failedBytes.headSet(bytes, true).clear();
    failures = failedBytes.isEmpty() ? 0 : failures;
  }

  /** Notes a message that did not pass, and logs why. */
  void noteFailed(Transfer transfer) {
    int bytes = transfer.payload().length;
    String what = "%s has %s bytes as JSON".formatted(transfer.message().key(), bytes);
    if (transfer.state() == State.DISCONNECTED) {
      passedBytes = Math.min(passedBytes, bytes - 1);
      warnings.warn(
          "holding a message that is over the broker's size limit",
          what + ", and the broker ends the connection at it; raise its max_packet_size");
    } else if (bytes <= SendQueue.ALWAYS_ALLOWED_BYTES || hasPassed(bytes)) {
      warnings.warn(
          "holding a message that the broker takes but doesn't pass on",
          ("%s; let the controller write and read %s and write %s, as a new run of 'evenpass keys'"
                  + " does, and check the broker's max_queued_messages")
              .formatted(transfer.message().key(), topics.allMessages(), topics.allRepeats()));
      return;
    } else {
      warnings.warn(
          "holding a message that seems to be over the broker's size limit",
          what
              + ", and the broker drops it; raise its message_size_limit"
              + (passedBytes > 0 ? "" : ", or check its permissions if no shorter one passes"));
    }
    failures++;
    failedBytes.add(bytes);
    if (failedBytes.size() > 2) {
      failedBytes.pollLast();
    }
  }

  /** Forgets what has passed, since the broker may have been started with other settings. */
  void forgetPassed() {
    passedBytes = 0;
  }

  boolean hasPassed(int bytes) {
    return bytes <= passedBytes;
  }

  /** Tells whether two messages that were no longer than this have failed. */
  boolean isExceededBy(int bytes) {
    return failures >= 2 && bytes >= failedBytes.last();
  }
}
