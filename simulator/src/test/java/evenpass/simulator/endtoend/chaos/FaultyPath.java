package evenpass.simulator.endtoend.chaos;

import evenpass.virtualtime.VirtualLoop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** One direction of one terminal's control link, with whatever ails it at the moment. */
final class FaultyPath {
  /** What can happen to a message. Several can be at work at once. */
  enum Ailment {
    CUT,
    LOSS,
    DOUBLING,
    /** Each message takes another time, so they overtake each other. */
    JITTER,
    /** Every message takes about a second, which looks just like a leap second. */
    QUEUE,
    CORRUPTION,
    REPLAY
  }

  private final VirtualLoop time;
  private final RandomChoices random;
  private final int delayMs;
  private final Map<Ailment, Long> endsMs = new EnumMap<>(Ailment.class);
  private final List<Runnable> history = new ArrayList<>();

  FaultyPath(VirtualLoop time, RandomChoices random, int delayMs) {
    this.time = time;
    this.random = random;
    this.delayMs = delayMs;
  }

  void afflict(Ailment ailment, long durationMs) {
    endsMs.merge(ailment, time.wallMs() + durationMs, Math::max);
  }

  /**
   * Carries a message, or doesn't.
   *
   * @param forged tells the damaged messages that only the transport's checksum could stop
   */
  void carry(byte[] message, Predicate<byte[]> forged, Consumer<byte[]> receiver) {
    history.add(() -> receiver.accept(message));
    if (strikes(Ailment.REPLAY, 0.5)) {
      time.after(holdUpMs(Ailment.REPLAY, 0, 500), random.oneOf(history));
    }
    if (strikes(Ailment.CUT, 1) || strikes(Ailment.LOSS, 0.5)) {
      return;
    }
    boolean corrupt = strikes(Ailment.CORRUPTION, 0.5);
    byte[] arriving = corrupt ? damaged(message) : message;
    if (corrupt && forged.test(arriving)) {
      return;
    }
    for (int copies = strikes(Ailment.DOUBLING, 0.7) ? 2 : 1; copies > 0; copies--) {
      long jitterMs = strikes(Ailment.JITTER, 0.7) ? holdUpMs(Ailment.JITTER, 0, 2500) : 0;
      long queueMs = strikes(Ailment.QUEUE, 1) ? holdUpMs(Ailment.QUEUE, 970, 1010) : 0;
      time.after(delayMs + Math.max(jitterMs, queueMs), () -> receiver.accept(arriving));
    }
  }

  private boolean strikes(Ailment ailment, double probability) {
    return leftMs(ailment) > 0 && random.chance(probability);
  }

  /** An ailment lets go of what it holds when it ends. */
  private long holdUpMs(Ailment ailment, int leastMs, int mostMs) {
    return Math.min(leftMs(ailment), random.between(leastMs, mostMs));
  }

  private long leftMs(Ailment ailment) {
    return endsMs.getOrDefault(ailment, 0L) - time.wallMs();
  }

  private byte[] damaged(byte[] message) {
    if (random.chance(0.2)) {
      return Arrays.copyOf(message, random.between(0, message.length + 4));
    }
    byte[] copy = message.clone();
    copy[random.between(0, copy.length - 1)] ^= (byte) (1 << random.between(0, 7));
    return copy;
  }
}
