package evenpass.controller.link.radio;

import static java.util.Objects.requireNonNull;

import evenpass.common.budget.Decibels;
import evenpass.common.geometry.Vec;
import evenpass.common.radiolink.Beacon;
import evenpass.common.radiolink.Beacon.OpenFormat;
import evenpass.common.radiolink.Beacon.OpenSlots;
import evenpass.common.radiolink.Beacon.PowerRange;
import evenpass.common.radiolink.Beacon.SignalPathModel;
import evenpass.common.radiolink.SatelliteMotion;
import evenpass.common.radiolink.StatusBurst;
import evenpass.controller.receiver.OpenSlot;
import evenpass.controller.scenario.RadioSchedule;
import evenpass.controller.scenario.RateModel;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.Timing;
import evenpass.controller.session.FlightObserver;
import evenpass.controller.visibility.ConstellationMember;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.GeometricPass;
import evenpass.controller.visibility.Terminal;
import evenpass.controller.visibility.TerminalPositions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Puts the beacons of one roster and orbit together. */
final class BeaconBuilder {
  /** Each format holds twice the bytes of the one before. The receiver has to try them all. */
  private static final int MOST_FORMATS = 3;

  /** At a higher rate, bursts that share a slot can't be decoded under each other. */
  private static final double MOST_OPEN_BPS_HZ = 0.4;

  /** It allows for a terminal's gain error, for fading and for the other bursts of the slot. */
  private static final double MARGIN_DB = 6;

  private final Scenario scenario;
  private final RadioSchedule schedule;
  private final List<OpenFormat> formats;
  private final PowerRange powers;

  BeaconBuilder(Scenario scenario, RadioSchedule schedule) {
    this.scenario = scenario;
    this.schedule = schedule;
    formats = formats(scenario.rateModel());
    double mostDbm =
        scenario.terminals().stream().mapToDouble(Terminal::maxPowerDbm).max().orElseThrow();
    powers =
        new PowerRange(
            scenario.hardware().minPowerDbm(), mostDbm, scenario.hardware().powerStepDb());
  }

  List<OpenSlot.Format> formats() {
    return formats.stream()
        .map(format -> new OpenSlot.Format(format.mode(), format.payloadBits()))
        .toList();
  }

  /**
   * Returns a beacon.
   *
   * @param frame a recent one of a contact, which has the satellite's position
   * @param openSlots on the wire
   */
  Beacon build(
      FlightObserver.Frame frame, long sentMs, long run, List<Long> openSlots, double spread) {
    Timing timing = scenario.timing();
    return new Beacon(
        sentMs,
        run,
        scenario.satelliteNumber(),
        timing.slotMs(),
        timing.guardUs(),
        schedule.downlinkBps(),
        path(frame, sentMs).orElse(null),
        powers,
        new OpenSlots(openSlots, schedule.periodSlots() * timing.slotMs(), spread, formats));
  }

  private Optional<SignalPathModel> path(FlightObserver.Frame frame, long sentMs) {
    Contacts.Segment segment = frame.segments().get(0);
    if (!(segment.pass().unshared() instanceof GeometricPass pass)) {
      return Optional.empty();
    }
    TerminalPositions sites = pass.sites();
    long carrierHz =
        scenario.member().map(ConstellationMember::carrierHz).orElse(Math.round(sites.carrierHz()));
    int slotMs = scenario.timing().slotMs();
    double laterS =
        ((double) (sentMs - (frame.firstWireSlot() + frame.firstSlot()) * slotMs) - slotMs / 2.0)
            / 1000;
    return pass.viewpoint(segment.local(frame.firstSlot()))
        .filter(satellite -> !satellite.velocity().equals(Vec.ZERO))
        .map(
            satellite ->
                new SatelliteMotion(satellite.position(), satellite.velocity()).after(laterS))
        .map(
            motion ->
                new SignalPathModel(
                    motion, carrierHz, sites.minElevationDeg(), -sites.edgeSnrDb(0, 1e6)));
  }

  private static List<OpenFormat> formats(RateModel rates) {
    List<OpenFormat> formats = new ArrayList<>();
    for (int doublings = 0; doublings < MOST_FORMATS; doublings++) {
      int bytes = StatusBurst.LEAST_OPEN_BYTES << doublings;
      int mode = rates.payloadOf((long) Byte.SIZE * bytes).mode();
      long bits =
          mode == 0
              ? (long) Byte.SIZE * bytes
              : rates.bitsAt(requireNonNull(rates.table()).threshold(mode));
      double snrDb = Decibels.fromRatio(rates.sinrFor((double) bits)) + MARGIN_DB;
      OpenFormat format = new OpenFormat(mode, Math.min(bits, Integer.MAX_VALUE), snrDb);
      if (formats.isEmpty()
          || ((double) bits <= MOST_OPEN_BPS_HZ * rates.symbols() && !formats.contains(format))) {
        formats.add(format);
      }
    }
    return formats;
  }
}
