package evenpass.simulator.field;

import evenpass.common.time.Loop;

/** Relates the true time to the slots of the run, once it is known when that begins. */
public final class RunClock {
  private final Loop loop;
  private final int slotMs;
  private volatile long firstWireSlot = -1;

  public RunClock(Loop loop, int slotMs) {
    this.loop = loop;
    this.slotMs = slotMs;
  }

  public void begin(long wireSlot) {
    firstWireSlot = wireSlot;
  }

  /** Turns a slot on the wire into a slot of the run. */
  public long runSlot(long wireSlot) {
    return wireSlot - firstWireSlot;
  }

  /** Returns the time since the first slot began, or 0 until then. */
  public double elapsedS() {
    return firstWireSlot < 0
        ? 0
        : (double) Math.max(0, loop.wallMs() - firstWireSlot * slotMs) / 1000;
  }

  /** Returns the slot that is under way, or 0 until there is one. */
  public long currentSlot() {
    return firstWireSlot < 0 ? 0 : Math.max(0, runSlot(loop.wallMs() / slotMs));
  }
}
