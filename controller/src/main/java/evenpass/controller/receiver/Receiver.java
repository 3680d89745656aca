package evenpass.controller.receiver;

import java.io.IOException;
import java.util.function.Consumer;

/**
 * The modem that decodes the slots.
 *
 * <p>Provide one as a service, and choose it by its id. It is called on a thread of its own, so one
 * that is slow loses slots but never delays a grant. A burst whose outcome never comes stays
 * credited as it was granted.
 */
public interface Receiver extends AutoCloseable {
  /** Returns the name that {@code --receiver} takes. */
  String id();

  /** Makes the receiver ready. It may report outcomes from any thread. */
  void open(Consumer<Outcome> outcomes) throws IOException;

  /** Announces a slot that has grants, about a lead time before it begins. */
  void expect(SlotPlan plan) throws IOException;

  /** Releases the device. */
  @Override
  default void close() throws IOException {}
}
