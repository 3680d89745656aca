package evenpass.simulator.report;

import evenpass.controller.scenario.Scenario;
import evenpass.simulator.contact.FlownContacts;
import evenpass.simulator.result.Words;
import java.util.List;

/**
 * The top of a page.
 *
 * @param warnings what the reader should know before looking at any chart
 */
record Headline(String title, String setting, List<Tile> figures, List<String> warnings) {
  record Tile(String label, String value, String remark) {}

  static String setting(Scenario scenario, FlownContacts contacts, int inView) {
    return "%s of %s in view, %s of %s ms in %s, seed %s."
        .formatted(
            inView,
            Words.count(scenario.terminals().size(), "terminal"),
            Words.count(contacts.timeline().slots(), "slot"),
            scenario.timing().slotMs(),
            Words.length(scenario.run(), contacts),
            scenario.run().seed());
  }
}
