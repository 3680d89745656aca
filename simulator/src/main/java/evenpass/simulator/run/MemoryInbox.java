package evenpass.simulator.run;

import evenpass.controller.inbox.Inbox;
import evenpass.controller.inbox.StoredNumbers;
import evenpass.controller.inbox.WholeMessage;
import java.util.List;
import java.util.function.Consumer;

/** A simulated controller's inbox, which hands each message straight to its reader. */
public record MemoryInbox(StoredNumbers numbers, Consumer<WholeMessage> reader) implements Inbox {
  public MemoryInbox(Consumer<WholeMessage> reader) {
    this(new StoredNumbers(), reader);
  }

  @Override
  public void store(List<WholeMessage> messages) {
    messages.forEach(reader.andThen(numbers::add));
  }
}
