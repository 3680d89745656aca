package evenpass.controller.fleet;

/**
 * What a terminal has waiting.
 *
 * @param bits what one burst would need to carry all of it, which is infinite if there is always
 *     more
 * @param overheadBits what each burst spends on framing, which is 0 without a message queue
 * @param urgentBits the part that should go at once
 * @param sleeps whether the terminal stays awake only until this is sent
 */
public record Backlog(double bits, int overheadBits, double urgentBits, boolean sleeps) {
  /** Returns the backlog of a terminal that has no message queue and never sleeps. */
  public static Backlog of(double bits) {
    return new Backlog(bits, 0, 0, false);
  }

  /** Tells whether it consists of messages, and not of a radio's own data. */
  public boolean isMessages() {
    return overheadBits > 0;
  }

  /** Returns the smallest payload that delivers any of it. */
  public long leastUsefulBits() {
    return (long) Math.max(1, Math.min(bits, isMessages() ? overheadBits + Byte.SIZE : 1));
  }

  /**
   * Returns what is left after a burst. Messages go in whole bytes, and the rest needs its own
   * framing.
   */
  Backlog after(long payloadBits) {
    long sentBits =
        isMessages()
            ? Math.max(0, payloadBits - payloadBits % Byte.SIZE - overheadBits)
            : payloadBits;
    return new Backlog(
        payloadBits >= bits ? 0 : bits - (double) sentBits,
        overheadBits,
        payloadBits >= urgentBits ? 0 : urgentBits - (double) sentBits,
        sleeps);
  }
}
