package evenpass.simulator.run;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Terminal;
import evenpass.simulator.contact.RunContacts;
import evenpass.simulator.field.Field;
import evenpass.simulator.field.TerminalActivity;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds a run's control messages against what the satellites can send. In the run itself a message
 * waits only for those to the same terminal.
 */
final class DownlinkLoad {
  private static final Logger LOG = LoggerFactory.getLogger(DownlinkLoad.class);

  private DownlinkLoad() {}

  static void warnIfTooHigh(
      Scenario scenario, RunContacts contacts, List<TerminalActivity> activities) {
    boolean isOnlyInContacts =
        Field.of(scenario).controlLink().inViewOnly()
            || scenario.terminals().stream().allMatch(Terminal::sleeps);
    long slots =
        isOnlyInContacts
            ? contacts.contactSlots()
            : contacts.timeline().slots() * contacts.controllers().size();
    long bytes = activities.stream().mapToLong(TerminalActivity::receivedBytes).sum();
    double neededBps = 8.0 * (double) bytes / ((double) slots * scenario.timing().slotS());
    long downlinkBps = scenario.consumption().controlRates().downlinkBps();
    if (downlinkBps > 0 && slots > 0 && neededBps > (double) downlinkBps) {
      LOG.warn(
          "the control link can't carry the whole fleet's messages, so these results are too good:"
              + " they need {} bit/s from each satellite on average, and control.downlink_bps is"
              + " {}",
          Math.round(neededBps),
          downlinkBps);
    }
  }
}
