package evenpass.controller.receiver;

import java.io.IOException;
import java.time.Instant;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * The modem that decodes the slots.
 *
 * <p>Provide one as a service and choose it by its id, or hand one to {@link
 * evenpass.controller.Controller.Builder#receiver}. A burst whose outcome has not come within a
 * minute stays credited as it was granted.
 */
public interface Receiver extends AutoCloseable {
  /** {@return the name that {@code --receiver} takes} */
  String id();

  /**
   * Makes the receiver ready. It is called once, by the thread that starts the controller.
   *
   * @param outcomes takes the outcome of each burst, from any thread, and never blocks
   * @throws IOException if it can't be made ready, and then the controller doesn't start
   */
  void open(Consumer<Outcome> outcomes) throws IOException;

  /**
   * Makes a receiver ready that also gives the bytes of each burst, as messages need. This is what
   * the controller calls. The default calls {@link #open(Consumer)}, and gives no bytes.
   *
   * @param outcomes takes the outcome of each burst, with its bytes if it was decoded and otherwise
   *     an empty array. Padding may follow the bytes. It takes them from any thread, and never
   *     waits for a disk or a network.
   * @throws IOException if it can't be made ready, and then the controller doesn't start
   */
  default void openWithPayloads(BiConsumer<Outcome, byte[]> outcomes) throws IOException {
    open(outcome -> outcomes.accept(outcome, new byte[0]));
  }

  /**
   * Announces a slot that has grants, about a lead time before it begins. The calls come in turn on
   * a thread of their own, so a receiver that is slow loses slots but never delays a grant.
   *
   * @param plan the slot and its bursts
   * @throws IOException if the modem can't be told; that is logged, and the next slot is announced
   *     as usual
   */
  void expect(SlotPlan plan) throws IOException;

  /**
   * Says that the controller uses the radio link, which also needs {@link #expectOpen} and {@link
   * #send}. It is called once, just before {@link #openWithPayloads}. The default throws.
   *
   * @param outcomes takes the outcome of each open slot, also of an empty one, from any thread
   * @throws IOException if it can't serve that link, and then the controller doesn't start
   */
  default void useRadioLink(Consumer<OpenSlotOutcome> outcomes) throws IOException {
    throw new IOException("the receiver " + id() + " can't send, which control.link: radio needs");
  }

  /**
   * Announces an open slot before it begins, on the thread that calls {@link #expect}. It can come
   * after the plans of later slots. The default throws.
   *
   * @param slot the slot, and the rates that its bursts may have
   * @throws IOException if the modem can't be told, which is only logged
   */
  default void expectOpen(OpenSlot slot) throws IOException {
    throw new IOException("this receiver has no open slots");
  }

  /**
   * Sets up a packet for the downlink, on the thread that calls {@link #expect}. Packets come in
   * their order, and never overlap at the scenario's {@code control.downlink_bps}. Terminals set
   * their timing by them, so one that can't start on time must not be sent. The default throws.
   *
   * @param start when its first bit is to leave, which is about 30 ms from now
   * @param packet its bytes
   * @throws IOException if the modem can't be told, which is only logged
   */
  default void send(Instant start, byte[] packet) throws IOException {
    throw new IOException("this receiver can't send");
  }

  /**
   * Releases the device. It is called once, by the thread that closes the controller, and also
   * after a start that failed, with or without {@link #open}. A last {@link #expect} has been
   * interrupted, but may still be running.
   *
   * @throws IOException if that fails, which is only logged
   */
  @Override
  default void close() throws IOException {}
}
