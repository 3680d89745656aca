package evenpass.simulator.faults;

import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;

/**
 * What one direction of a link does to its messages.
 *
 * @param loss the share that is lost
 * @param doubling the share that arrives twice
 * @param jitterMs the longest delay; each copy draws its own, so they overtake each other
 */
record Weather(double loss, double doubling, int jitterMs) {
  static final Weather CLEAR = new Weather(0, 0, 0);
  static final Weather CUT = new Weather(1, 0, 0);

  /** Some grants come after their slot, and some after those of later frames. */
  static final Weather STORM = new Weather(0.2, 0.3, 700);

  /** Delivers a message never, once or twice, each time at once or on the timer. */
  @SuppressWarnings("FutureReturnValueIgnored") // A delivery that fails is one more loss.
  void carry(Runnable delivery, ScheduledExecutorService timer) {
    RandomGenerator dice = ThreadLocalRandom.current();
    int copies = dice.nextDouble() < loss ? 0 : dice.nextDouble() < doubling ? 2 : 1;
    for (int copy = 0; copy < copies; copy++) {
      if (jitterMs == 0) {
        delivery.run();
      } else {
        timer.schedule(delivery, dice.nextInt(jitterMs), TimeUnit.MILLISECONDS);
      }
    }
  }
}
