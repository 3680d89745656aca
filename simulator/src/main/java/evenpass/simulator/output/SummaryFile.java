package evenpass.simulator.output;

import evenpass.controller.dispatch.MissedLimit;
import evenpass.controller.fleet.Diagnosis;
import evenpass.controller.fleet.RateStatistics;
import evenpass.controller.scenario.Run;
import evenpass.simulator.contact.FlownPass;
import evenpass.simulator.output.Json.Fields;
import evenpass.simulator.result.AlohaResult;
import evenpass.simulator.result.AlohaSettings;
import evenpass.simulator.result.AlohaVariant;
import evenpass.simulator.result.Baselines;
import evenpass.simulator.result.Batteries;
import evenpass.simulator.result.Distribution;
import evenpass.simulator.result.DrawnEnergy;
import evenpass.simulator.result.FlightDetails;
import evenpass.simulator.result.MessageDeadlines;
import evenpass.simulator.result.MessageFigures;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.SatelliteLoad;
import evenpass.simulator.result.Shortfall;
import evenpass.simulator.result.SimulationDetails;
import java.io.IOException;
import java.io.Writer;
import java.util.stream.Stream;

/** Writes {@code summary.json}, which docs/results.md describes. A figure with no value is null. */
public final class SummaryFile {
  private static final int VERSION = 1;

  private SummaryFile() {}

  public static void write(Result result, Baselines baselines, Writer out) throws IOException {
    Run run = result.scenario().run();
    RateStatistics rates = result.rates();
    Fields summary =
        new Fields()
            .put("version", VERSION)
            .put("scheduler", run.scheduler())
            .put("n_sic", run.nSic())
            .put("passes", result.contacts().passes().size());
    run.hours().ifPresent(hours -> summary.put("hours", hours));
    summary
        .put("seed", run.seed())
        .put("slots", result.timeline().slots())
        .put("terminals", result.terminals().size())
        .put("terminals_in_view", result.inView().size())
        .put("terminals_served", result.terminals().stream().filter(t -> t.decoded() > 0).count())
        .put("min_rate_bps", rates.leastBps())
        .put("mean_rate_bps", rates.meanBps())
        .put("max_rate_bps", rates.mostBps())
        .put("jain_index", rates.jainIndex())
        .put("energy_j", result.energyJ())
        .put("upper_bound_bps", baselines.upperBoundBps())
        .put("paper_min_rate_bps", baselines.paperMinRateBps())
        .put("shortfall", Shortfall.explain(result).orElse(null))
        .put("flown", result.contacts().passes().stream().flatMap(SummaryFile::pass).toList())
        .put("terminals_satisfied", result.satisfied())
        .put("wanting_min_rate_bps", result.wantingRates().leastBps())
        .put("wanting_jain_index", result.wantingRates().jainIndex())
        .put("paper_wanting_min_rate_bps", baselines.paperMinWantingBps());
    if (result.simulation() != null) {
      addSimulation(summary, result, result.simulation());
    }
    if (result.messages() != null) {
      summary.put("messages", messages(result.messages()));
      for (AlohaVariant variant : AlohaVariant.values()) {
        summary.put(variant.key(), baselines.rival(variant).map(SummaryFile::rival).orElse(null));
      }
    }
    if (result.flight() != null) {
      addFlight(summary, result, result.flight());
    }
    Distribution percentiles = result.ratePercentilesBps();
    summary
        .put("missed_limits", result.missedLimits().stream().map(SummaryFile::limit).toList())
        .put("p5_rate_bps", percentiles.percentile(5))
        .put("median_rate_bps", percentiles.median())
        .put("paper_p5_rate_bps", baselines.paperP5RateBps())
        .put("satellites", SatelliteLoad.of(result).stream().map(SummaryFile::satellite).toList())
        .put("shortfalls", result.shortfalls().stream().map(s -> shortfall(s, result)).toList());
    Json.print(summary, out);
  }

  private static void addSimulation(Fields summary, Result result, SimulationDetails simulation) {
    SimulationDetails.Latency latency = simulation.latency();
    summary.put("transport", simulation.transport().toString());
    addBursts(summary, result);
    summary
        .put("late_grants", simulation.lateGrants())
        .put("skipped_frames", simulation.skippedFrames())
        .put("fallback_slots", simulation.fallbackSlots())
        .put("violations", simulation.violations())
        .put(
            "grant_latency_ms",
            new Fields()
                .put("p50", latency.p50Ms())
                .put("p99", latency.p99Ms())
                .put("max", latency.maxMs()))
        .put("suspended", result.terminalsFound(Diagnosis::suspended))
        .put("flagged", result.terminalsFound(Diagnosis::ignoresCap))
        .put("control_bytes", simulation.controlBytes())
        .put("control_share", result.controlShare());
    if (result.scenario().usesRadioLink()) {
      summary
          .put("beacon_bytes", simulation.downlink().beaconBytes())
          .put("open_bursts", result.openBursts());
    }
    result.batteries().ifPresent(batteries -> addBatteries(summary, batteries));
  }

  private static void addFlight(Fields summary, Result result, FlightDetails flight) {
    summary
        .put("start", flight.start().toString())
        .put("end", flight.end().toString())
        .put("first_wire_slot", flight.firstWireSlot());
    addBursts(summary, result);
    summary.put("remarks", flight.remarks());
    if (result.scenario().usesRadioLink()) {
      summary.put("open_bursts", result.openBursts());
    }
  }

  private static void addBursts(Fields summary, Result result) {
    summary
        .put("grants", result.grants())
        .put("bursts_sent", result.sent())
        .put("bursts_decoded", result.decoded());
  }

  private static void addBatteries(Fields fields, Batteries batteries) {
    DrawnEnergy drawn = batteries.drawn();
    fields.put("battery_days", percentiles(batteries.lifeDays(), 5));
    fields.put(
        "drawn_j",
        new Fields()
            .put("sleeping", drawn.sleepingJ())
            .put("listening", drawn.listeningJ())
            .put("bursts", drawn.burstsJ())
            .put("control", drawn.controlJ()));
  }

  private static Fields messages(MessageFigures figures) {
    MessageDeadlines.Counts counts = figures.counts();
    Fields fields =
        new Fields()
            .put("made", counts.made())
            .put("reachable", counts.reachable())
            .put("delivered", counts.delivered())
            .put("delivered_share", counts.deliveredShare())
            .put("due", counts.due())
            .put("on_time", counts.onTime())
            .put("on_time_share", counts.onTimeShare())
            .put("delay_s", percentiles(figures.delayS(), 95))
            .put("least_delay_s", percentiles(figures.leastDelayS(), 95))
            .put("radiated_j_per_message", figures.radiatedJPerMessage())
            .put("drawn_j_per_message", figures.drawnJPerMessage());
    if (figures.batteries() != null) {
      addBatteries(fields, figures.batteries());
    }
    return fields;
  }

  private static Fields rival(AlohaResult rival) {
    AlohaSettings best = rival.settings();
    Fields settings =
        new Fields()
            .put("repeats", best.repeats())
            .put("window_slots", best.windowSlots())
            .put("spacing_slots", best.spacing())
            .put("packet_bytes", best.packetBytes())
            .put("margin_db", best.marginDb())
            .put("least_spare_db", best.leastSpareDb())
            .put("redundancy", best.redundancy());
    return messages(rival.figures()).put("settings", settings);
  }

  /** Returns the median, and the percentile at the worse end. */
  private static Fields percentiles(Distribution values, int worse) {
    return new Fields().put("p50", values.median()).put("p" + worse, values.percentile(worse));
  }

  private static Stream<Fields> pass(FlownPass flown) {
    return Stream.ofNullable(flown.overflight())
        .map(
            pass ->
                new Fields()
                    .put("satellite", pass.satellite())
                    .put("start", pass.start().toString())
                    .put("end", pass.end().toString())
                    .put("first_slot", flown.segment().firstSlot()));
  }

  private static Fields limit(MissedLimit limit) {
    return new Fields()
        .put("key", limit.key())
        .put("terminals", limit.terminals().cardinality())
        .put("suggested", limit.suggested())
        .put("explanation", limit.explanation());
  }

  private static Fields satellite(SatelliteLoad load) {
    return new Fields()
        .put("satellite", load.satellite())
        .put("carrier_hz", load.carrierHz())
        .put("contact_s", load.contactS())
        .put("terminals", load.terminals())
        .put("granted", load.grants())
        .put("delivered", load.decoded())
        .put("load", load.load())
        .put("rate_bps", load.rateBps());
  }

  private static Fields shortfall(Shortfall shortfall, Result result) {
    return new Fields()
        .put("effect", shortfall.effect().word())
        .put("cause", shortfall.cause().word())
        .put("explanation", "They " + shortfall.describe() + ".")
        .put("terminals", shortfall.ids(result));
  }
}
