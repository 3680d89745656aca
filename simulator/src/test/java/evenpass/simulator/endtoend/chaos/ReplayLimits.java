package evenpass.simulator.endtoend.chaos;

import java.util.HashSet;
import java.util.Set;

/**
 * Says which late beacons an agent is promised to refuse. The air hands it no others, and
 * docs/faults.md lists them.
 */
final class ReplayLimits {
  /** The promise is 250 ms and a thousandth of the time gone by. The rest allows for rounding. */
  private static final int LEAST_LATE_MS = 260;

  private final Set<Long> runs = new HashSet<>();

  private RadioModem.DownlinkPacket lastTrue;

  /** The same, unless the agent may have nothing exact to judge the next by. */
  private RadioModem.DownlinkPacket last;

  void forget() {
    lastTrue = null;
    runs.clear();
    last = null;
  }

  /**
   * Tells whether a true beacon looks like a recording, since its controller has started again with
   * a clock that was set back.
   */
  boolean looksRecorded(RadioModem.DownlinkPacket packet) {
    return lastTrue != null
        && packet.beacon().run() <= lastTrue.beacon().run()
        && clockErrorMs(packet) < clockErrorMs(lastTrue);
  }

  /**
   * Notes a true beacon that the agent is handed.
   *
   * @param heldMs for how long a paused host has held it
   * @param mayHaveStepped whether the host's clock may have stepped during a sleep
   */
  void noteTrueBeacon(RadioModem.DownlinkPacket packet, long heldMs, boolean mayHaveStepped) {
    last = heldMs == 0 && !mayHaveStepped ? packet : null;

    lastTrue = packet;
    runs.add(packet.beacon().run());
  }

  void noteBeaconThatMayBeIgnored(RadioModem.DownlinkPacket packet) {
    last = null;
    lastTrue =
        lastTrue == null || clockErrorMs(packet) > clockErrorMs(lastTrue) ? packet : lastTrue;
  }

  boolean canBeTold(RadioModem.DownlinkPacket packet, long lateMs, boolean mayHaveStepped) {
    if (last == null || mayHaveStepped) {
      return false;
    }
    long run = packet.beacon().run();
    if (run != last.beacon().run() && runs.contains(run)) {
      return true;
    }
    long behindMs = lateMs + clockErrorMs(last) - clockErrorMs(packet);
    long sinceMs = packet.startMs() + lateMs - last.startMs();
    boolean isRepeat = run == last.beacon().run() && packet.startMs() <= last.startMs();
    return isRepeat || (run <= last.beacon().run() && behindMs > LEAST_LATE_MS + sinceMs / 900);
  }

  private static long clockErrorMs(RadioModem.DownlinkPacket packet) {
    return packet.beacon().sentMs() - packet.startMs();
  }
}
