package evenpass.simulator.air;

/**
 * A packet on a satellite's downlink.
 *
 * @param controller the index of the one that sent it
 * @param startMs when its first bit left, in true milliseconds from the Unix epoch
 */
public record SentPacket(int controller, long startMs, byte[] bytes) {
  /** Returns how long it takes at this rate. */
  public long durationUs(long downlinkBps) {
    return 8_000_000L * bytes.length / downlinkBps;
  }
}
