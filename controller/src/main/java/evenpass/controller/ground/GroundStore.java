package evenpass.controller.ground;

import evenpass.controller.inbox.MessageKey;
import evenpass.controller.inbox.WholeMessage;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** What a satellite keeps for the ground. It outlasts the controller. */
public interface GroundStore {
  /** Every message goes through these, in the order in which it was stored. */
  enum Stage {
    /** It waits to be taken by the broker. */
    BROKER,
    /** It waits to be acknowledged by the collector, if there is one. */
    COLLECTOR
  }

  /** Hands out the next message that has reached a stage. A restart forgets what was handed out. */
  Optional<WholeMessage> next(Stage stage) throws IOException;

  /** Notes that the oldest message that was handed out for a stage is through it. */
  void confirm(Stage stage);

  /** Returns how many messages are not through a stage. */
  long waiting(Stage stage);

  boolean hasCollector();

  void setHasCollector(boolean hasCollector) throws IOException;

  /** Keeps a message that can't pass apart from the stages, so that they can go on. */
  void hold(WholeMessage message) throws IOException;

  /** Returns the messages that are held, the shortest first. */
  List<MessageKey> held() throws IOException;

  /** Returns nothing if it is no longer there, or can never be read. */
  Optional<WholeMessage> readHeld(MessageKey key) throws IOException;

  void deleteHeld(MessageKey key) throws IOException;
}
