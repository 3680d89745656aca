package evenpass.controller.inbox;

import java.util.List;
import java.util.function.Consumer;

/** Hands each message straight to a test. */
public record FakeInbox(StoredNumbers numbers, Consumer<WholeMessage> reader) implements Inbox {
  public FakeInbox(Consumer<WholeMessage> reader) {
    this(new StoredNumbers(), reader);
  }

  @Override
  public void store(List<WholeMessage> messages) {
    messages.forEach(reader.andThen(numbers::add));
  }
}
