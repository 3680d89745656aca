package evenpass.controller.fleet;

/**
 * What a terminal has been delivered, for the operator's figures. No decision depends on it.
 *
 * @param deliveredBits in all, over its time in touch, which is {@code presentS}
 * @param recentBits in about the last day, of which it took part in {@code recentS}
 * @param unreportedBits the part of {@code deliveredBits} that the modem has said nothing of. The
 *     ledger credits it, and the rates leave it out.
 */
public record Usage(
    long deliveredBits, double presentS, double recentBits, double recentS, long unreportedBits) {
  public static final Usage NONE = new Usage(0, 0, 0, 0, 0);
}
