package evenpass.simulator.field;

import evenpass.controller.orbit.Satellite;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.input.Section;
import evenpass.controller.scenario.input.Value;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.simulator.contact.RunContacts;
import java.util.BitSet;
import java.util.List;

/**
 * The keys of {@code field} that concern a constellation's satellites. The episodes count
 * controllers where others count terminals.
 *
 * @param mergeEveryS infinite if the ledgers are never merged
 * @param cutOff those that neither send nor take merges
 * @param killed those that do nothing any more
 */
public record SatelliteField(double mergeEveryS, Episode cutOff, Episode killed) {
  static final List<String> KEYS = List.of("merge_every_s", "cut_off", "kill");

  private static final double USUAL_MERGE_PERIOD_S = 60;

  public static SatelliteField of(Scenario scenario, RunContacts contacts) {
    Section field = scenario.field();
    SatelliteField read =
        read(field, named(field, "cut_off", contacts), named(field, "kill", contacts));
    field.throwIfAnyErrors();
    return read;
  }

  /** Notes the errors that can be found without the satellites. */
  static void check(Section field) {
    read(field, new BitSet(), new BitSet());
  }

  private static SatelliteField read(
      Section field, BitSet cutOffControllers, BitSet killedControllers) {
    boolean neverMerges =
        field.find("merge_every_s").filter(v -> v.text().equalsIgnoreCase("never")).isPresent();
    Section cutOff = field.section("cut_off").allow("satellites", "at_s", "until_s");
    Section kill = field.section("kill").allow("satellites", "at_s");
    return new SatelliteField(
        neverMerges
            ? Episode.FOR_EVER
            : field.number("merge_every_s", 1, Field.LONGEST_S, USUAL_MERGE_PERIOD_S),
        Field.episode(cutOff, cutOffControllers),
        Field.episode(kill, killedControllers));
  }

  /**
   * Returns when a controller is killed, in milliseconds from the first slot, or the largest time
   * if never.
   */
  public long killedMs(int controller) {
    return killed.covers(controller) ? Math.round(killed.fromS() * 1000) : Long.MAX_VALUE;
  }

  /** Tells whether a controller has a link to the others at a time from the first slot. */
  public boolean merges(int controller, long runMs) {
    double timeS = (double) runMs / 1000;
    return !cutOff.covers(controller, timeS) && !killed.covers(controller, timeS);
  }

  private static BitSet named(Section field, String key, RunContacts contacts) {
    BitSet controllers = new BitSet();
    if (!field.has(key)) {
      return controllers;
    }
    if (!contacts.isConstellation()) {
      field.refuse(
          key, "needs a constellation: a run by the hour, on an orbit with several satellites");
      return controllers;
    }
    List<Value> names = field.section(key).list("satellites");
    if (names.isEmpty()) {
      field.refuse(key, "needs satellites");
    }
    for (Value name : names) {
      field.read(name, value -> find(value, contacts)).ifPresent(controllers::set);
    }
    return controllers;
  }

  private static int find(Value name, RunContacts contacts) {
    List<Satellite> flown =
        contacts.controllers().stream().map(own -> own.member().satellite()).toList();
    OrbitForecast forecast = (OrbitForecast) contacts.controllers().get(0).forecast();
    return flown.indexOf(forecast.satellite(name));
  }
}
