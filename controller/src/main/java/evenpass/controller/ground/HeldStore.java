package evenpass.controller.ground;

import evenpass.controller.inbox.MessageKey;
import evenpass.controller.inbox.WholeMessage;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Keeps the messages that the broker won't pass. It outlasts the controller. */
public interface HeldStore {
  /** Keeps a message that can't pass apart from the queue, so that the others can go on. */
  void hold(WholeMessage message) throws IOException;

  /** Returns the messages that are held, the shortest first. */
  List<MessageKey> held() throws IOException;

  /** Returns nothing if it is no longer there, or can never be read. */
  Optional<WholeMessage> readHeld(MessageKey key) throws IOException;

  void deleteHeld(MessageKey key) throws IOException;
}
