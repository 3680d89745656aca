package evenpass.controller.scenario;

import evenpass.common.error.BadInputException;
import evenpass.common.radiolink.StatusBurst;
import evenpass.controller.orbit.Satellite;
import evenpass.controller.scenario.input.Section;
import evenpass.controller.scenario.input.Value;
import evenpass.controller.visibility.ConstellationMember;
import evenpass.controller.visibility.ContactListener;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.Terminal;
import evenpass.controller.visibility.Timeline;
import evenpass.controller.visibility.VisibilityForecast;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Everything that a controller is told before it starts.
 *
 * @param name where it came from, for messages and reports
 * @param targetErrorRate present when the loop is closed
 * @param maxWaitS the longest that a terminal with something to send may be in view without a burst
 * @param field the simulator's part of the file, which the controller carries along unread
 */
public record Scenario(
    String name,
    String beam,
    Run run,
    Timing timing,
    double bandwidthHz,
    Hardware hardware,
    OptionalDouble targetErrorRate,
    List<Terminal> terminals,
    VisibilityForecast forecast,
    OptionalDouble maxWaitS,
    Consumption consumption,
    Section field) {

  public Scenario with(Run other) {
    return copy(other, targetErrorRate, terminals, forecast, field);
  }

  public Scenario with(VisibilityForecast other) {
    return with(terminals, other);
  }

  public Scenario with(List<Terminal> roster, VisibilityForecast other) {
    return copy(run, targetErrorRate, roster, other, field);
  }

  public Scenario withField(Section other) {
    return copy(run, targetErrorRate, terminals, forecast, other);
  }

  /** Returns the scenario as each controller has it when all its satellites fly at once. */
  public List<Scenario> eachSatellite() {
    return forecast instanceof OrbitForecast orbit
        ? orbit.eachSatellite().stream().map(this::with).toList()
        : List.of(this);
  }

  /** Returns the scenario as the controller of the satellite with this name or number has it. */
  public Scenario flownBy(String satellite) {
    if (!(forecast instanceof OrbitForecast orbit)) {
      throw new BadInputException("--satellite needs an orbit, and " + name + " has none");
    }
    return with(orbit.flownBy(Value.ofOption("--satellite", satellite)));
  }

  /** Returns the satellite that flies this scenario, if there is exactly one. */
  public Optional<Satellite> satellite() {
    return forecast instanceof OrbitForecast orbit && orbit.satellites().size() == 1
        ? Optional.of(orbit.satellites().get(0))
        : Optional.empty();
  }

  /** Returns the satellite that flies this scenario, if it is one of a constellation. */
  public Optional<ConstellationMember> member() {
    return forecast instanceof OrbitForecast orbit ? orbit.member() : Optional.empty();
  }

  /** Returns the same scenario with a controller that trusts its forecast, as the paper's does. */
  public Scenario openLoop() {
    return copy(run, OptionalDouble.empty(), terminals, forecast, field);
  }

  /** Returns the run's contacts. On an orbit this searches for them, so keep the result. */
  public Timeline timeline() {
    return timeline(ContactListener.NONE);
  }

  public Timeline timeline(ContactListener listener) {
    return run.hours().isPresent()
        ? forecast.search(slotsOfHours(), listener).get()
        : forecast.passes(run.passes(), listener);
  }

  /** Returns the length of a run by the hour. */
  public long slotsOfHours() {
    return Math.max(1, Math.round(run.hours().orElseThrow() * 3_600_000) / timing.slotMs());
  }

  public RateModel rateModel() {
    double symbols = bandwidthHz * (timing.slotMs() * 1000 - timing.guardUs()) / 1e6;
    Margins margins =
        targetErrorRate.isPresent() ? new Margins(targetErrorRate.getAsDouble(), run.nSic()) : null;
    return new RateModel(
        symbols, hardware.residual(), hardware.powerStepDb(), hardware.rates(), margins);
  }

  public boolean usesRadioLink() {
    return consumption.usesRadioLink();
  }

  /**
   * Returns what is allowed for the status in each burst, which is 0 unless the radio link is used.
   */
  public int statusBits() {
    return usesRadioLink() ? Byte.SIZE * StatusBurst.STATUS_BYTES : 0;
  }

  /** Returns the timetable of the radio link, if that is used. */
  public Optional<RadioSchedule> radioSchedule() {
    return usesRadioLink()
        ? Optional.of(new RadioSchedule(timing, consumption.controlRates().downlinkBps()))
        : Optional.empty();
  }

  /** Returns each terminal's place in the roster by its id. */
  public Map<String, Integer> indices() {
    Map<String, Integer> indices = new HashMap<>();
    terminals.forEach(terminal -> indices.put(terminal.id(), indices.size()));
    return indices;
  }

  /** Returns the catalogue number of its satellite of a constellation, or 0 if that flies alone. */
  public int satelliteNumber() {
    return member().map(member -> member.satellite().number()).orElse(0);
  }

  private Scenario copy(
      Run run,
      OptionalDouble targetErrorRate,
      List<Terminal> terminals,
      VisibilityForecast forecast,
      Section field) {
    return new Scenario(
        name,
        beam,
        run,
        timing,
        bandwidthHz,
        hardware,
        targetErrorRate,
        terminals,
        forecast,
        maxWaitS,
        consumption,
        field);
  }
}
