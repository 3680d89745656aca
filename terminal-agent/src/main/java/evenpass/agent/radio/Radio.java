package evenpass.agent.radio;

import java.io.IOException;
import java.time.Instant;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * A transmitter that can be armed ahead of time.
 *
 * <p>Provide one as a service and choose it by its id, or hand one to {@link
 * evenpass.agent.Agent#builder}. It is called by one thread at a time. After any exception the
 * agent is silent and says so, and tries {@link #close} and {@link #open} until the radio works
 * again. A call that takes more than 750 ms, or 15 s for {@link #open}, is interrupted and counts
 * as a fault.
 */
public interface Radio extends AutoCloseable {
  /** {@return the name that {@code --radio} takes} */
  String id();

  /**
   * Makes the radio ready. It is called again after each {@link #close} that follows a fault.
   *
   * @throws IOException if the device is missing or not ready
   */
  default void open() throws IOException {}

  /**
   * Sets up a burst for its start time, and returns without waiting for it. Several can be armed at
   * once. A radio that can't send as low as the burst's power, or can't start on time, stays
   * silent.
   *
   * @param burst what to send, and when; it begins at most 3 s from now
   * @throws IOException if the device has failed, or the power is above {@link #maxPowerDbm}
   */
  void arm(Burst burst) throws IOException;

  /**
   * {@return the most bytes that it takes for one burst} The default of 0 means that it carries no
   * messages, and sends data of its own. It is asked after {@link #open}.
   */
  default int maxPayloadBytes() {
    return 0;
  }

  /**
   * Like {@link #arm(Burst)}, for an agent with a queue. It is called only if {@link
   * #maxPayloadBytes} is above 0, and the default throws.
   *
   * @param burst when and how to send
   * @param payload the bytes to send, which fit the burst's bits; any padding goes after them
   * @throws IOException if the device has failed, or the power is above {@link #maxPowerDbm}
   */
  default void arm(Burst burst, byte[] payload) throws IOException {
    throw new IOException("this radio carries no messages");
  }

  /**
   * Sets the carrier of the bursts that are armed from now on. Those that are armed already keep
   * theirs. It is called only under a constellation, where each satellite has its own. The default
   * throws, since a burst on another satellite's carrier would destroy a slot there.
   *
   * @param carrierHz the satellite's carrier, before the burst's Doppler shift is taken off
   * @throws IOException if the device has failed, or can't send there
   */
  default void tune(long carrierHz) throws IOException {
    throw new IOException("this radio can't change its carrier, which a constellation needs");
  }

  /**
   * Hands over each packet that it hears on the downlink, until it sleeps or is closed. Only the
   * radio link calls it: after {@link #open} and {@link #wake}, and to change the satellite. The
   * radio may be deaf while it sends. The default throws.
   *
   * <p>On that link every burst comes with a payload. A radio with data of its own may send that in
   * place of the padding.
   *
   * @param carrierHz the uplink carrier of the satellite to listen to under a constellation, or 0
   *     for the one that the radio is set up for
   * @param packets takes each packet as soon as it has ended, from any thread, and never blocks
   * @throws IOException if the device has failed, or can't receive
   */
  default void listen(long carrierHz, Consumer<ReceivedPacket> packets) throws IOException {
    throw new IOException("this radio can't receive, which --link radio needs");
  }

  /**
   * Cancels every armed burst that has not begun.
   *
   * @throws IOException if the device has failed
   */
  void disarm() throws IOException;

  /**
   * {@return the bits that wait beyond the armed bursts} Empty means that there is always more. It
   * is asked at least twice a second.
   *
   * @throws IOException if the device has failed
   */
  default OptionalLong backlogBits() throws IOException {
    return OptionalLong.empty();
  }

  /**
   * {@return the most power that it can send, from -60 to 80 dBm} Empty means that it doesn't say.
   * The agent arms nothing above it, and tells the controller. It is asked after {@link #open}, and
   * then at least twice a second.
   *
   * <p>It is also asked when {@link #arm(Burst)} throws. If it is then below the burst's power,
   * that is a refusal and not a fault: the radio must not have armed the burst, and is given it
   * again at the limit.
   *
   * @throws IOException if the device has failed
   */
  default OptionalDouble maxPowerDbm() throws IOException {
    return OptionalDouble.empty();
  }

  /**
   * Powers down. Only an agent that sleeps calls it, and only when no burst is armed. The next call
   * is {@link #wake} or {@link #close}. The default does nothing.
   *
   * @param until when the agent expects to need the radio; a new message can bring that forward
   * @throws IOException if the device has failed
   */
  default void sleep(Instant until) throws IOException {}

  /**
   * Powers up after {@link #sleep}, and returns once bursts can be armed. Like {@link #open} it may
   * take 15 s. The default does nothing.
   *
   * @throws IOException if the device has failed
   */
  default void wake() throws IOException {}

  /**
   * Releases the device. It is also called after an {@link #open} that failed.
   *
   * @throws IOException if that fails, which the agent ignores
   */
  @Override
  default void close() throws IOException {}
}
