package evenpass.simulator.recording;

import evenpass.common.error.BadInputException;
import evenpass.common.geometry.Place;
import evenpass.common.wire.ControlRates;
import evenpass.controller.recording.RecordWriter;
import evenpass.controller.scenario.Consumption;
import evenpass.controller.scenario.Run;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.scenario.Timing;
import evenpass.controller.visibility.Gap;
import evenpass.controller.visibility.RepeatingForecast;
import evenpass.controller.visibility.Terminal;
import evenpass.simulator.recording.RecordLine.DamageException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The first line of a record's file.
 *
 * @param firstSlot the slot on the wire with which the file begins
 * @param satellite empty if there is no orbit
 * @param satelliteNumber its catalogue number, or 0 if the file has none
 * @param downlinkBps 0 unless the radio link was used
 * @param statusBits what the controller allowed for the status in each burst of that link
 */
record RecordHeader(
    long firstSlot,
    String scenario,
    String beam,
    String satellite,
    int satelliteNumber,
    long carrierHz,
    Run run,
    Timing timing,
    double bandwidthHz,
    boolean hasReceiver,
    long downlinkBps,
    int statusBits,
    List<Terminal> terminals) {
  static RecordHeader read(Path file, RecordLine line) throws DamageException {
    if (!line.has("format") || !line.text("format").equals(RecordWriter.FORMAT)) {
      throw new BadInputException(file + " is not a flight record");
    }
    if (line.number("version").intValue() > RecordWriter.VERSION) {
      throw new BadInputException(
          "%s is a flight record of version %s, and this Evenpass reads up to %s; use a newer one"
              .formatted(file, line.number("version"), RecordWriter.VERSION));
    }
    List<Terminal> terminals = new ArrayList<>();
    for (Object terminal : line.list("terminals")) {
      terminals.add(terminal(RecordLine.of(terminal)));
    }
    int slotMs = line.number("slot_ms").intValue();
    if (slotMs < 1) {
      throw new DamageException("its slots have no length");
    }
    Timing usual = Timing.usual(slotMs);
    return new RecordHeader(
        line.number("first_slot").longValue(),
        line.text("scenario"),
        line.text("beam"),
        line.text("satellite"),
        (int) line.number("satellite_number", 0),
        line.number("carrier_hz").longValue(),
        Run.DEFAULT
            .withScheduler(line.text("scheduler"))
            .withNSic(line.number("n_sic").intValue())
            .withSeed(line.number("seed").longValue()),
        new Timing(slotMs, line.number("guard_us").intValue(), usual.frameSlots(), usual.leadMs()),
        line.number("bandwidth_hz").doubleValue(),
        line.flag("has_receiver"),
        (long) line.number("downlink_bps", 0),
        (int) line.number("status_bits", 0),
        terminals);
  }

  /** Returns the first slot on the wire that begins at or after a time. */
  long firstSlotFrom(Instant time) {
    return -Math.floorDiv(-time.toEpochMilli(), timing.slotMs());
  }

  /** Returns a setting that differs from another file's and can't in one report, or null. */
  @Nullable String conflictWith(RecordHeader other) {
    if (!beam.equals(other.beam)) {
      return "beam";
    }
    if (!timing.equals(other.timing)) {
      return "slot length or guard time";
    }
    if (bandwidthHz != other.bandwidthHz) {
      return "bandwidth";
    }
    return satellite.isEmpty() == other.satellite.isEmpty()
        ? null
        : "kind of scenario, with or without an orbit,";
  }

  /**
   * Returns as much of the scenario as a result needs. It can't be flown.
   *
   * @param radioBps the downlink's rate if any of the files used the radio link, or else 0
   */
  Scenario scenario(List<Terminal> roster, long radioBps) {
    Scenario paper = ScenarioFile.paper();
    return new Scenario(
        scenario,
        beam,
        run,
        timing,
        bandwidthHz,
        paper.hardware(),
        OptionalDouble.empty(),
        roster,
        new RepeatingForecast(new Gap(1)),
        paper.maxWaitS(),
        new Consumption(
            Optional.empty(), OptionalDouble.empty(), new ControlRates(0, radioBps), radioBps > 0),
        paper.field());
  }

  private static Terminal terminal(RecordLine entry) throws DamageException {
    return new Terminal(
        entry.text("id"),
        entry.has("lat")
            ? new Place(entry.number("lat").doubleValue(), entry.number("lon").doubleValue(), 0)
            : null,
        entry.number("max_power_dbm").doubleValue(),
        0,
        entry.number("weight").doubleValue(),
        entry.number("demand_bps", Double.POSITIVE_INFINITY));
  }
}
