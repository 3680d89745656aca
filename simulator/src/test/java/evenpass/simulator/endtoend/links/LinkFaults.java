package evenpass.simulator.endtoend.links;

import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;

/**
 * What one direction of a link does to its messages.
 *
 * @param loss the share that is lost
 * @param doubling the share that arrives twice
 * @param jitterMs the longest further delay; each copy draws its own, so they overtake each other
 * @param delayMs the delay that all messages share
 */
record LinkFaults(double loss, double doubling, int jitterMs, int delayMs) {
  static final LinkFaults CLEAR = new LinkFaults(0, 0, 0, 0);
  static final LinkFaults CUT = new LinkFaults(1, 0, 0, 0);

  /** Some grants come after their slot, and some after those of later frames. */
  static final LinkFaults STORM = new LinkFaults(0.2, 0.3, 700, 0);

  static LinkFaults delay(int ms) {
    return new LinkFaults(0, 0, 0, ms);
  }

  LinkFaults slowerBy(double ms) {
    return new LinkFaults(loss, doubling, jitterMs, delayMs + (int) Math.ceil(ms));
  }

  /** Delivers a message never, once or twice, each time at once or on the timer. */
  @SuppressWarnings("FutureReturnValueIgnored") // A delivery that fails is one more loss.
  void carry(Runnable delivery, ScheduledExecutorService timer) {
    RandomGenerator random = ThreadLocalRandom.current();
    int copies = random.nextDouble() < loss ? 0 : random.nextDouble() < doubling ? 2 : 1;
    for (int copy = 0; copy < copies; copy++) {
      if (jitterMs + delayMs == 0) {
        delivery.run();
      } else {
        timer.schedule(delivery, delayMs + random.nextInt(jitterMs + 1), TimeUnit.MILLISECONDS);
      }
    }
  }
}
