package evenpass.simulator.air;

import evenpass.common.message.GrantMessage;
import evenpass.controller.receiver.OpenSlot;
import evenpass.controller.scenario.RadioSchedule;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Pass;
import evenpass.simulator.time.RunClock;

/**
 * Holds one satellite and its terminals to the rules that only the radio link has. There a terminal
 * works out its own timing and Doppler shift, and the downlink is shared.
 */
final class RadioLinkCheck {
  /** Beyond its half of the guard, a burst may be this early or late. */
  private static final int TIMING_TOLERANCE_US = 1000;

  private static final double FREQUENCY_TOLERANCE_SHARE = 0.01;

  private final Scenario scenario;
  private final RunClock clock;
  private final SimulatedReceiver receiver;
  private long downlinkFreeUs;

  RadioLinkCheck(Scenario scenario, RunClock clock, SimulatedReceiver receiver) {
    this.scenario = scenario;
    this.clock = clock;
    this.receiver = receiver;
  }

  void checkPacket(SentPacket packet) {
    if (packet.startMs() * 1000 < downlinkFreeUs) {
      receiver.note(Violation.DOWNLINK_TOO_FAST, clock.currentSlot());
    }
    downlinkFreeUs =
        packet.startMs() * 1000
            + packet.durationUs(scenario.consumption().controlRates().downlinkBps());
  }

  void checkOpening(OpenSlot open) {
    if (RunClock.toUs(open.start()) - clock.nowUs()
        > 1000L * (GrantMessage.HORIZON_MS + RadioSchedule.MODEM_LEAD_MS)) {
      receiver.note(Violation.OPENED_TOO_EARLY, clock.runSlot(open.slot()));
    }
  }

  void checkBurst(long wireSlot, RadioEvent.Sent burst) {
    long slot = clock.runSlot(wireSlot);
    int terminal = burst.transmission().terminal();
    if (!receiver.channel().isInReach(slot, terminal)) {
      return;
    }
    Pass.SignalPath path = receiver.channel().signalPath(slot, terminal);
    long slotUs = 1000L * scenario.timing().slotMs();
    long lateUs = burst.middleUs() + path.delayUs() - wireSlot * slotUs - slotUs / 2;
    if (Math.abs(lateUs) > scenario.timing().guardUs() / 2 + TIMING_TOLERANCE_US) {
      receiver.note(Violation.MISTIMED, slot, terminal);
    }
    if (Math.abs(burst.transmission().dopplerHz() - path.dopplerHz())
        > FREQUENCY_TOLERANCE_SHARE * scenario.bandwidthHz()) {
      receiver.note(Violation.OFF_FREQUENCY, slot, terminal);
    }
  }
}
