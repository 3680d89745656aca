package evenpass.controller.scenario;

import evenpass.common.budget.Licence;
import evenpass.common.error.Text;
import evenpass.common.geometry.Place;
import evenpass.controller.scenario.input.Limits;
import evenpass.controller.scenario.input.Section;
import evenpass.controller.scenario.input.Value;
import evenpass.controller.visibility.Strip;
import evenpass.controller.visibility.Terminal;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads a scenario's terminals: a grid over the strip, or a file. */
final class TerminalsSection {
  private static final Logger LOG = LoggerFactory.getLogger(TerminalsSection.class);

  private static final double PAPER_POWER_DBM = 40;
  private static final double PAPER_GAIN_DBI = 3;
  private static final int PAPER_GRID = 16;

  private final Section section;
  private final RosterFile.Defaults defaults;

  private TerminalsSection(
      Section section, double defaultPowerDbm, double defaultGainDbi, double powerStepDb) {
    this.section = section;
    double unlimited = Double.POSITIVE_INFINITY;
    // A power that is stated but wrong must not also be reported as missing.
    double otherwiseDbm = section.has("max_power_dbm") ? PAPER_POWER_DBM : defaultPowerDbm;
    defaults =
        new RosterFile.Defaults(
            section.read("max_power_dbm", Value::powerDbm).orElse(otherwiseDbm),
            section.read("gain_dbi", RosterColumns::gainDbi).orElse(defaultGainDbi),
            section.read("demand_bps", RosterColumns::demandBps).orElse(unlimited),
            section.read("energy_j_per_day", RosterColumns::energyJPerDay).orElse(unlimited),
            section.read("sleep", Value::yesOrNo).orElse(false),
            new Licence(
                section.read("duty_cycle", RosterColumns::dutyCycle).orElse(1.0),
                section.read("max_eirp_dbm", Value::powerDbm).orElse(unlimited)),
            powerStepDb);
  }

  /** Returns none if the file can't be read, for which the section then has an error. */
  static List<Terminal> onStrip(Section section, Strip strip, double powerStepDb) {
    TerminalsSection roster =
        new TerminalsSection(section, PAPER_POWER_DBM, PAPER_GAIN_DBI, powerStepDb);
    if (!section.has("file")) {
      return roster.grid(strip);
    }
    if (section.has("grid")) {
      section.refuse("grid", "stands beside terminals.file; keep one");
    }
    return section.read("file", roster::read).orElse(List.of());
  }

  static List<Terminal> onOrbit(Section section, double powerStepDb) {
    if (section.has("grid")) {
      section.refuse("grid", "needs a strip; with an orbit, list them in terminals.file");
    }
    TerminalsSection roster = new TerminalsSection(section, Double.NaN, 0, powerStepDb);
    return section
        .require("file", "an orbit needs a CSV file with id, lat and lon", roster::readOnOrbit)
        .orElse(List.of());
  }

  private List<Terminal> grid(Strip strip) {
    List<Place> places =
        strip.grid(section.whole("grid", 1, (int) Math.sqrt(Limits.TERMINALS), PAPER_GRID));
    int digits = Math.max(3, String.valueOf(places.size() - 1).length());
    List<Terminal> terminals = new ArrayList<>();
    for (Place place : places) {
      String number = String.valueOf(terminals.size());
      String id = "t" + "0".repeat(digits - number.length()) + number;
      terminals.add(
          new Terminal(
                  id,
                  place,
                  defaults.powerDbm(),
                  defaults.gainDbi(),
                  1,
                  defaults.demandBps(),
                  OptionalDouble.empty(),
                  defaults.energyJPerDay(),
                  defaults.sleeps())
              .under(defaults.licence(), defaults.powerStepDb()));
    }
    return List.copyOf(terminals);
  }

  private List<Terminal> read(Value file) {
    return RosterFile.read(file.path(), defaults);
  }

  private List<Terminal> readOnOrbit(Value file) {
    List<Terminal> terminals = read(file);
    for (Terminal terminal : terminals) {
      if (Double.isNaN(terminal.maxPowerDbm())) {
        throw section.error(
            "max_power_dbm",
            "is missing, and %s has none of its own; with an orbit it has no default"
                .formatted(Text.quote(terminal.id())));
      }
    }
    // The strip is centred on 0, 0, so only on an orbit is that position suspect.
    List<Terminal> atOrigin = terminals.stream().filter(TerminalsSection::isAtOrigin).toList();
    if (!atOrigin.isEmpty()) {
      LOG.warn(
          "{}: {} at exactly 0, 0, which often means that a GPS had no fix; the first is {}",
          file.path(),
          atOrigin.size() == 1 ? "1 terminal is" : atOrigin.size() + " terminals are",
          Text.quote(atOrigin.get(0).id()));
    }
    return terminals;
  }

  private static boolean isAtOrigin(Terminal terminal) {
    Place place = terminal.place();
    return place != null && place.latDeg() == 0 && place.lonDeg() == 0;
  }
}
