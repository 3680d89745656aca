package evenpass.controller.scenario;

/**
 * How time is cut up.
 *
 * @param guardUs the part of a slot in which nobody sends
 * @param frameSlots how many slots are granted at once
 * @param leadMs how long before its first slot a frame goes out
 */
public record Timing(int slotMs, int guardUs, int frameSlots, int leadMs) {
  public double slotS() {
    return slotMs / 1000.0;
  }

  /** Returns how long a terminal sends for in one slot. */
  public double burstS() {
    return (slotMs * 1000 - guardUs) / 1e6;
  }

  /** Returns how many slots it takes to cover a time. */
  public long slotsIn(double seconds) {
    return (long) Math.ceil(seconds * 1000 / slotMs);
  }
}
