package evenpass.simulator.time;

import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.TimeUnit;

/** Relates the true time to the slots of the run, once it is known when that begins. */
public final class RunClock {
  private final InstantSource time;
  private final int slotMs;
  private volatile long firstWireSlot = -1;

  public RunClock(InstantSource time, int slotMs) {
    this.time = time;
    this.slotMs = slotMs;
  }

  /** Returns a time in microseconds from the Unix epoch. */
  public static long toUs(Instant instant) {
    return TimeUnit.SECONDS.toMicros(instant.getEpochSecond()) + instant.getNano() / 1000;
  }

  public void begin(long wireSlot) {
    firstWireSlot = wireSlot;
  }

  /** Tells whether the first slot has been set. It is a little over a lead time ahead at first. */
  public boolean hasBegun() {
    return firstWireSlot >= 0;
  }

  /** Returns the time of day at which the first slot begins. */
  public long beginMs() {
    return firstWireSlot * slotMs;
  }

  public long nowUs() {
    return toUs(time.instant());
  }

  /** Turns a slot on the wire into a slot of the run. */
  public long runSlot(long wireSlot) {
    return wireSlot - firstWireSlot;
  }

  /** Returns the time since the first slot began, or 0 until then. */
  public double elapsedS() {
    return firstWireSlot < 0
        ? 0
        : (double) Math.max(0, time.millis() - firstWireSlot * slotMs) / 1000;
  }

  /** Returns the slot that is under way, or 0 until there is one. */
  public long currentSlot() {
    return firstWireSlot < 0 ? 0 : Math.max(0, runSlot(time.millis() / slotMs));
  }
}
