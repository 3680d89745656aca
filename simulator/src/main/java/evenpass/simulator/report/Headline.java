package evenpass.simulator.report;

import evenpass.controller.scenario.Scenario;
import evenpass.simulator.contact.FlownContacts;
import evenpass.simulator.result.Words;
import java.util.List;
import java.util.Locale;

/**
 * The top of a page.
 *
 * @param warnings what the reader should know before looking at any chart
 */
record Headline(String title, String setting, List<Tile> figures, List<String> warnings) {
  record Tile(String label, String value, String remark) {}

  static String setting(Scenario scenario, FlownContacts contacts, int inView) {
    return String.format(
        Locale.ROOT,
        "%d of %s in view, %s of %d ms in %s, seed %d.",
        inView,
        Words.count(scenario.terminals().size(), "terminal"),
        Words.count(contacts.timeline().slots(), "slot"),
        scenario.timing().slotMs(),
        Words.length(scenario.run(), contacts),
        scenario.run().seed());
  }
}
