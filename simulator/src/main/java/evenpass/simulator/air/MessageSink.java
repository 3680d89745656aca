package evenpass.simulator.air;

import static java.util.Objects.requireNonNull;

import evenpass.controller.inbox.WholeMessage;
import evenpass.simulator.field.MessageSchedule;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.result.MessageArrivals;
import evenpass.simulator.time.RunClock;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Reads one controller's inbox, and checks that each message comes once, whole and unchanged. One
 * that another satellite has delivered already keeps its first time of arrival, as it does on the
 * ground.
 */
public final class MessageSink implements Consumer<WholeMessage> {
  private final MessageArrivals arrivals;
  private final Map<String, Integer> indices;
  private final RunClock clock;
  private final SimulatedReceiver receiver;
  private final Map<Integer, BitSet> stored = new HashMap<>();

  /** It is called on the fleet's loop, and notes violations with the receiver. */
  public MessageSink(
      RunSetup setup, MessageArrivals arrivals, RunClock clock, SimulatedReceiver receiver) {
    this.arrivals = arrivals;
    this.clock = clock;
    this.receiver = receiver;
    indices = setup.indices();
  }

  @Override
  public void accept(WholeMessage message) {
    int terminal = requireNonNull(indices.get(message.queue().terminal()));
    int index = (int) message.number();
    BitSet own = stored.computeIfAbsent(terminal, any -> new BitSet());
    if (wasMade(terminal, message) && !own.get(index)) {
      own.set(index);
      long atMs = message.receivedMs() - clock.beginMs();
      arrivals.record(terminal, index, Math.min(arrivals.deliveredMs(terminal, index), atMs));
    } else {
      receiver.note(Violation.WRONG_MESSAGE, clock.currentSlot(), terminal);
    }
  }

  private boolean wasMade(int terminal, WholeMessage message) {
    MessageSchedule schedule = arrivals.schedule();
    int index = (int) message.number();
    return message.number() < schedule.count(terminal)
        && Arrays.equals(message.data(), schedule.content(terminal, index));
  }
}
