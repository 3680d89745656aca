package evenpass.controller.inbox;

import java.io.IOException;
import java.util.Optional;

/**
 * The stored messages, which each of the ground's two readers takes in their order. It outlasts the
 * controller.
 */
public interface GroundQueue {
  /** The reader that stands for the ground's broker. The names of readers are in the journal. */
  String GROUND = "ground";

  /** The reader that stands for a collector. It is added once one is heard of. */
  String COLLECTOR = "collector";

  /**
   * Hands out the next message that a reader hasn't been given since the start. The collector is
   * given only those that the ground's broker has had.
   */
  Optional<WholeMessage> next(String reader) throws IOException;

  /** Notes that a reader is done with the oldest message that it was handed. */
  void confirm(String reader);

  /** Returns how many messages a reader has not confirmed. */
  long waiting(String reader);

  boolean hasCollector();

  void setHasCollector(boolean hasCollector) throws IOException;
}
