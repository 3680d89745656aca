package evenpass.simulator.output;

import evenpass.controller.scenario.Consumption;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.contact.FlownContacts;
import evenpass.simulator.contact.FlownPass;
import evenpass.simulator.field.MessageSchedule;
import evenpass.simulator.field.TerminalActivity;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.result.CoverageGaps;
import evenpass.simulator.result.DownlinkLog;
import evenpass.simulator.result.DrawnEnergy;
import evenpass.simulator.result.FlightDetails;
import evenpass.simulator.result.MessageArrivals;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.TerminalResult;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes the tables of a run, which docs/results.md describes. */
public final class CsvFiles {
  public static final String MESSAGES_HEADER = "terminal,bytes,created_s,delivered_s\n";

  public static final String PACKETS_HEADER = "start_s,bytes,satellite,kind,terminal\n";

  private CsvFiles() {}

  public static void bursts(Result result, Writer out) throws IOException {
    double symbols = result.scenario().rateModel().symbols();
    Csv<BurstRecord> csv =
        new Csv<BurstRecord>()
            .column("slot", BurstRecord::slot)
            .column("terminal", b -> result.scenario().terminals().get(b.terminal()).id())
            .column("sic_position", BurstRecord::sicPosition)
            .column("snr_db", BurstRecord::snrDb)
            .column("backoff_db", BurstRecord::backoffDb)
            .column("cap_dbm", BurstRecord::capDbm)
            .column("rate_bps_hz", b -> (double) b.payloadBits() / symbols);
    FlightDetails flight = result.flight();
    if (result.simulation() != null || (flight != null && flight.hasReceiver())) {
      // A controller in flight doesn't learn at what power a radio really sent.
      csv.column("tx_dbm", b -> b.sent() == null || flight != null ? null : b.sent().txDbm())
          .column("rx_snr_db", BurstRecord::sent, BurstRecord.Emitted::rxSnrDb)
          .column(
              "decoded",
              b -> (flight != null && flight.unreported().contains(b)) ? null : b.decoded());
    }
    FlownContacts.SatelliteNames names = result.contacts().names();
    if (names != null) {
      csv.column("satellite", b -> names.at(b.controller(), b.slot()));
    }
    if (result.scenario().usesRadioLink()) {
      csv.column("access", b -> b.isOpen() ? "open" : "granted");
    }
    csv.write(result.bursts(), out);
  }

  public static void downlinkPackets(Result result, DownlinkLog log, Writer out)
      throws IOException {
    new Csv<DownlinkLog.Packet>()
        .column("start_s", packet -> (double) packet.startMs() / 1000)
        .column("bytes", DownlinkLog.Packet::bytes)
        .column("satellite", packet -> satellite(result, packet))
        .column("kind", packet -> packet.terminal() == null ? "beacon" : "answer")
        .column("terminal", DownlinkLog.Packet::terminal)
        .write(log.packets(), out);
  }

  public static void terminals(Result result, Writer out) throws IOException {
    List<TerminalResult> all = result.terminals();
    Csv<Integer> csv =
        new Csv<Integer>()
            .column("terminal", t -> all.get(t).terminal().id())
            .column("rate_bps", t -> all.get(t).wasInView() ? all.get(t).rateBps() : null)
            .column("bursts", t -> all.get(t).sent())
            .column("energy_j", t -> all.get(t).energyJ())
            .column(
                "longest_wait_s", t -> all.get(t).wasInView() ? all.get(t).longestWaitS() : null);
    if (result.simulation() != null) {
      // A shard that was lost has reported no activities, and its terminals' cells are empty.
      Map<Integer, TerminalActivity> activities =
          result.simulation().activities().stream()
              .collect(Collectors.toMap(TerminalActivity::terminal, own -> own));
      csv.column("awake_s", activities::get, TerminalActivity::awakeS)
          .column("control_bytes", activities::get, TerminalActivity::controlBytes);
      Consumption consumption = result.scenario().consumption();
      if (consumption.draw().isPresent()) {
        csv.column("drawn_j", activities::get, own -> drawn(result, own).totalJ())
            .column(
                "battery_days",
                activities::get,
                own -> drawn(result, own).batteryDays(consumption, own.onS()));
      }
    }
    if (result.contacts().isConstellation()) {
      List<CoverageGaps> gaps = CoverageGaps.of(result);
      csv.column("covered_share", t -> gaps.get(t).coveredShare())
          .column("gaps", t -> gaps.get(t).count())
          .column("longest_gap_s", t -> gaps.get(t).longestS());
    }
    csv.write(IntStream.range(0, all.size()).boxed().toList(), out);
  }

  public static void messages(Scenario scenario, MessageArrivals arrivals, Writer out)
      throws IOException {
    out.write(MESSAGES_HEADER);
    MessageSchedule schedule = arrivals.schedule();
    for (int terminal = 0; terminal < schedule.terminals(); terminal++) {
      for (int index = 0; index < schedule.count(terminal); index++) {
        long deliveredMs = arrivals.deliveredMs(terminal, index);
        Csv.row(
            out,
            Arrays.asList(
                scenario.terminals().get(terminal).id(),
                schedule.traffic().bytes(),
                (double) schedule.createdMs(terminal, index) / 1000,
                deliveredMs == MessageArrivals.NEVER ? null : (double) deliveredMs / 1000));
      }
    }
  }

  /** The first and the last packets of a contact leave just outside it. */
  private static @Nullable String satellite(Result result, DownlinkLog.Packet packet) {
    long slot = packet.startMs() / result.scenario().timing().slotMs();
    return result.contacts().passes().stream()
        .filter(pass -> pass.controller() == packet.controller() && pass.overflight() != null)
        .min(
            Comparator.comparingLong(
                pass ->
                    Math.max(
                        pass.segment().firstSlot() - slot, slot + 1 - pass.segment().endSlot())))
        .map(FlownPass::overflight)
        .map(FlownPass.Overflight::satellite)
        .orElse(null);
  }

  private static DrawnEnergy drawn(Result result, TerminalActivity activity) {
    TerminalResult own = result.terminals().get(activity.terminal());
    return DrawnEnergy.of(result.scenario(), activity, own.sent(), own.energyJ());
  }
}
