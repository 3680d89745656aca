package evenpass.simulator.endtoend.chaos;

import evenpass.common.budget.LinkBudget;
import evenpass.common.error.BadInputException;
import evenpass.common.geometry.Place;
import evenpass.common.geometry.Vec;
import evenpass.common.wire.SleepState;
import evenpass.controller.orbit.Catalogue;
import evenpass.controller.orbit.Earth;
import evenpass.controller.orbit.Satellite;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.input.Value;
import evenpass.controller.session.AppointmentPlanner;
import evenpass.controller.visibility.Carriers;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.Overpass;
import evenpass.controller.visibility.Terminal;
import evenpass.controller.visibility.TerminalPositions;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** A satellite flown in real time, over terminals that it sees on several orbits in a row. */
final class LiveOrbit implements TrueVisibility {
  private static final Satellite SATELLITE =
      Catalogue.shell(Value.ofOption("shell", "starlink-2"), World.START).get(0);

  /** The top of its track in the second orbit, which the orbits before and after come near. */
  private static final Place CENTRE =
      SATELLITE.at(World.START.plusSeconds(7170)).orElseThrow().nadir();

  private static final double MIN_ELEVATION_DEG = 25;

  private final List<Terminal> terminals;
  private final int slotMs;
  private final OrbitForecast whole;
  private final AppointmentPlanner installer;

  LiveOrbit(Scenario scenario) {
    terminals = scenario.terminals();
    slotMs = scenario.timing().slotMs();
    whole = forecast(terminals);
    installer =
        new AppointmentPlanner(scenario, whole.views(World.START), World.START.toEpochMilli());
  }

  static Place somePlace(RandomChoices random) {
    return new Place(
        CENTRE.latDeg() - random.between(0, 200) / 100.0,
        CENTRE.lonDeg() + random.between(-200, 200) / 100.0,
        0);
  }

  List<Overpass> passes(int count) {
    return whole.coming(World.START, count);
  }

  SleepState firstAppointments(String id) {
    return installer.plan(indexOf(id), World.START.toEpochMilli());
  }

  @Override
  public long delayUs(String id, long timeMs) {
    Vec satellite = SATELLITE.at(Instant.ofEpochMilli(timeMs)).orElseThrow().position();
    Vec terminal = Earth.position(terminals.get(indexOf(id)).place());
    return Math.round(satellite.minus(terminal).length() / 299.792458);
  }

  @Override
  public boolean isInView(String id, long timeMs) {
    return whole
        .sites()
        .inView(SATELLITE.at(Instant.ofEpochMilli(timeMs)).orElseThrow(), indexOf(id));
  }

  @Override
  public Contacts contacts(List<Terminal> roster, long firstWireSlot) {
    return forecast(roster).live(Instant.ofEpochMilli(firstWireSlot * slotMs), Runnable::run);
  }

  @Override
  public double snrAtFullPower(String id, long wireSlot, long firstWireSlot) {
    int terminal = indexOf(id);
    return whole
        .sites()
        .snr(
            SATELLITE.at(Instant.ofEpochMilli(wireSlot * slotMs + slotMs / 2)).orElseThrow(),
            terminal);
  }

  private int indexOf(String id) {
    return terminals.stream().map(Terminal::id).toList().indexOf(id);
  }

  private OrbitForecast forecast(List<Terminal> roster) {
    TerminalPositions sites =
        new TerminalPositions(
            roster,
            Earth::position,
            new LinkBudget(2e9, 10e6, 290, 0),
            offAxisDeg -> 25,
            null,
            MIN_ELEVATION_DEG);
    return new OrbitForecast(
        new OrbitForecast.Parameters(
            new Catalogue(List.of(SATELLITE), List.of()),
            false,
            sites,
            World.START,
            null,
            slotMs,
            new Carriers(2e9, 10e6, Map.of()),
            BadInputException::new));
  }
}
