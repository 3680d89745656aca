package evenpass.controller.fleet;

/**
 * The last burst that a terminal was granted.
 *
 * @param leftData whether it was lost, or carried only a part of the backlog
 */
public record LastBurst(long slot, long bits, boolean leftData) {
  public static final LastBurst NONE = new LastBurst(Long.MIN_VALUE / 2, 0, false);

  public LastBurst longAgo() {
    return new LastBurst(NONE.slot, bits, leftData);
  }

  public LastBurst withDataLeft() {
    return new LastBurst(slot, bits, true);
  }
}
