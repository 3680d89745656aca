package evenpass.controller.inbox;

import java.io.IOException;
import java.util.List;

/** Where whole messages go. */
public interface Inbox {
  /** Returns the numbers of what has been stored, which are what the controller acknowledges. */
  StoredNumbers numbers();

  default boolean has(MessageKey key) {
    return numbers().contains(key.queue(), key.number());
  }

  /**
   * Stores all of these or none, and adds their numbers once they are safe. One thread calls it.
   */
  void store(List<WholeMessage> messages) throws IOException;
}
