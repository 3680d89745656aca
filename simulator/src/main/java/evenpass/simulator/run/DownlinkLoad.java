package evenpass.simulator.run;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Terminal;
import evenpass.simulator.contact.RunContacts;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.field.TerminalActivity;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Warns if a run's control messages add up to more than the satellites can send. Over IP the run
 * itself doesn't show that, since a message waits only for those to the same terminal.
 */
final class DownlinkLoad {
  private static final Logger LOG = LoggerFactory.getLogger(DownlinkLoad.class);

  private DownlinkLoad() {}

  static void warnIfTooHigh(RunSetup setup, List<TerminalActivity> activities) {
    Scenario scenario = setup.scenario();
    RunContacts contacts = setup.contacts();
    boolean isOnlyInContacts =
        setup.field().controlLink().inViewOnly()
            || scenario.terminals().stream().allMatch(Terminal::sleeps);
    long slots =
        isOnlyInContacts
            ? contacts.contactSlots()
            : contacts.timeline().slots() * contacts.controllers().size();
    long bytes = activities.stream().mapToLong(TerminalActivity::receivedBytes).sum();
    double neededBps = 8.0 * (double) bytes / ((double) slots * scenario.timing().slotS());
    long downlinkBps = scenario.consumption().controlRates().downlinkBps();
    if (!scenario.usesRadioLink()
        && downlinkBps > 0
        && slots > 0
        && neededBps > (double) downlinkBps) {
      LOG.warn(
          "the control link can't carry the whole fleet's messages, so these results are too good:"
              + " they need {} bit/s from each satellite on average, and control.downlink_bps is"
              + " {}",
          Math.round(neededBps),
          downlinkBps);
    }
  }
}
