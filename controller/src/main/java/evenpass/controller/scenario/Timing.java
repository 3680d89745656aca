package evenpass.controller.scenario;

import evenpass.common.message.GrantMessage;

/**
 * How time is cut up.
 *
 * @param guardUs the part of a slot in which nobody sends
 * @param frameSlots how many slots are granted at once
 * @param leadMs how long before its first slot a frame goes out
 */
public record Timing(int slotMs, int guardUs, int frameSlots, int leadMs) {
  /** What an agent's clock may be off by, with a margin. */
  static final int CLOCK_SLACK_MS = 100;

  /**
   * How long a controller grants nothing after it starts or takes over. By then every grant of the
   * controller before it has begun, whatever the agents' clocks say.
   */
  public static final int HOLD_OFF_MS = GrantMessage.HORIZON_MS + CLOCK_SLACK_MS;

  private static final int USUAL_FRAME_MS = 200;
  private static final int USUAL_LEAD_MS = 500;

  /** Returns the timing of a scenario that states only the length of its slots. */
  public static Timing usual(int slotMs) {
    int frameSlots = Math.max(1, Math.min(GrantMessage.MAX_GRANTS, USUAL_FRAME_MS / slotMs));
    return new Timing(slotMs, 0, frameSlots, USUAL_LEAD_MS);
  }

  public double slotS() {
    return slotMs / 1000.0;
  }

  /** Returns the first slot on the wire that begins after a time. */
  public long slotAfter(long wallMs) {
    return Math.floorDiv(wallMs, slotMs) + 1;
  }

  public long frameMs() {
    return (long) frameSlots * slotMs;
  }

  /** Returns how long a terminal sends for in one slot. */
  public double burstS() {
    return (slotMs * 1000 - guardUs) / 1e6;
  }

  public long burstUs() {
    return 1000L * slotMs - guardUs;
  }

  /** Returns how many slots it takes to cover a time. */
  public long slotsIn(double seconds) {
    return (long) Math.ceil(seconds * 1000 / slotMs);
  }
}
