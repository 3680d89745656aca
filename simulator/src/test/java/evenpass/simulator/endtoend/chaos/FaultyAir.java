package evenpass.simulator.endtoend.chaos;

import java.util.ArrayList;
import java.util.List;

/**
 * Carries the bytes of the bursts. It loses a fifth and damages some, and someone else may repeat
 * what was sent before.
 */
final class FaultyAir {
  private static final double LOSS = 0.2;
  private static final double DAMAGE = 0.03;

  private final World world;
  private final List<byte[]> overheard = new ArrayList<>();
  private long forgesUntilMs;

  FaultyAir(World world) {
    this.world = world;
  }

  void forge(long durationMs) {
    forgesUntilMs = Math.max(forgesUntilMs, world.time().wallMs() + durationMs);
  }

  /** Returns the bytes that the receiver decodes, which are none if the burst is lost. */
  byte[] carry(byte[] sent) {
    RandomChoices random = world.random();
    overheard.add(sent);
    if (world.time().wallMs() < forgesUntilMs && random.chance(0.5)) {
      byte[] repeated = random.oneOf(overheard);
      return random.chance(0.5) ? damaged(repeated) : repeated;
    }
    if (random.chance(DAMAGE)) {
      return damaged(sent);
    }
    return random.chance(LOSS) ? new byte[0] : sent;
  }

  /** Flips one bit, which half the time is in the first header. */
  private byte[] damaged(byte[] burst) {
    RandomChoices random = world.random();
    int last = random.chance(0.5) ? Math.min(11, burst.length - 1) : burst.length - 1;
    byte[] damaged = burst.clone();
    damaged[random.between(0, last)] ^= (byte) (1 << random.between(0, 7));
    return damaged;
  }
}
