package evenpass.simulator.result;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import evenpass.common.statistics.RateStatistics;
import evenpass.controller.dispatch.MissedLimit;
import evenpass.controller.fleet.Diagnosis;
import evenpass.controller.scenario.Consumption;
import evenpass.controller.scenario.Run;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.contact.FlownPass;
import evenpass.simulator.field.MessageSchedule;
import evenpass.simulator.field.TerminalActivity;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The files of a run. docs/results.md describes them. */
public final class ResultFiles {
  public static final String MESSAGES_HEADER = "terminal,bytes,created_s,delivered_s\n";

  private static final int VERSION = 1;

  /** A plan has the first five, and a simulation with no draw the first seven. */
  private static final List<String> TERMINAL_COLUMNS =
      List.of(
          "terminal",
          "rate_bps",
          "bursts",
          "energy_j",
          "longest_wait_s",
          "awake_s",
          "control_bytes",
          "drawn_j",
          "battery_days");

  private ResultFiles() {}

  public static void bursts(Result result, Writer out) throws IOException {
    Recording recording = result.recording();
    boolean hasOutcomes =
        result.delivery() != null || (recording != null && recording.hasReceiver());
    out.write("slot,terminal,sic_position,snr_db,backoff_db,cap_dbm,rate_bps_hz");
    out.write(hasOutcomes ? ",tx_dbm,rx_snr_db,decoded" : "");
    out.write(result.contacts().isOnOrbit() ? ",satellite\n" : "\n");
    double symbols = result.scenario().modem().symbols();
    for (BurstRecord burst : result.bursts()) {
      BurstRecord.Emitted sent = burst.sent();
      List<@Nullable Object> cells =
          Arrays.asList(
              burst.slot(),
              result.scenario().terminals().get(burst.terminal()).id(),
              burst.sicPosition(),
              burst.snrDb(),
              burst.backoffDb(),
              burst.capDbm(),
              (double) burst.payloadBits() / symbols,
              sent == null || recording != null ? null : sent.txDbm(),
              sent == null ? null : sent.rxSnrDb(),
              (recording != null && recording.unreported().contains(burst))
                  ? null
                  : burst.decoded());
      List<@Nullable Object> row =
          new ArrayList<>(hasOutcomes ? cells : cells.subList(0, cells.size() - 3));
      result.contacts().satelliteName(burst.controller(), burst.slot()).ifPresent(row::add);
      Csv.row(out, row);
    }
  }

  public static void terminals(Result result, Writer out) throws IOException {
    Delivery delivery = result.delivery();
    Optional<Consumption.Draw> draw = result.scenario().consumption().draw();
    int columns = delivery == null ? 5 : draw.isEmpty() ? 7 : 9;
    boolean hasCoverage = result.contacts().isConstellation();
    List<String> header = new ArrayList<>(TERMINAL_COLUMNS.subList(0, columns));
    if (hasCoverage) {
      header.addAll(List.of("covered_share", "gaps", "longest_gap_s"));
    }
    Csv.row(out, header);
    Map<Integer, TerminalActivity> activities =
        delivery == null
            ? Map.of()
            : delivery.activities().stream()
                .collect(Collectors.toMap(TerminalActivity::terminal, own -> own));
    for (int terminal = 0; terminal < result.terminals().size(); terminal++) {
      TerminalResult share = result.terminals().get(terminal);
      TerminalActivity activity = activities.get(terminal);
      DrawnEnergy drawn =
          activity == null || draw.isEmpty() ? null : Batteries.drawn(result, draw.get(), activity);
      List<@Nullable Object> cells =
          Arrays.asList(
              share.terminal().id(),
              share.wasInView() ? share.rateBps() : null,
              share.sent(),
              share.energyJ(),
              share.wasInView() ? share.longestWaitS() : null,
              activity == null ? null : activity.awakeS(),
              activity == null ? null : activity.controlBytes(),
              drawn == null ? null : drawn.totalJ(),
              drawn == null || activity == null
                  ? null
                  : drawn.batteryDays(result.scenario().consumption(), activity.onS()));
      List<@Nullable Object> row = new ArrayList<>(cells.subList(0, columns));
      if (hasCoverage) {
        CoverageGaps gaps = CoverageGaps.of(result, terminal);
        row.addAll(List.of(gaps.coveredShare(), gaps.count(), gaps.longestS()));
      }
      Csv.row(out, row);
    }
  }

  public static void messages(Scenario scenario, Arrivals arrivals, Writer out) throws IOException {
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
                deliveredMs == Arrivals.NEVER ? null : (double) deliveredMs / 1000));
      }
    }
  }

  public static void summary(Result result, Baselines baselines, Writer out) throws IOException {
    Run run = result.scenario().run();
    RateStatistics rates = result.rates();
    try (JsonGenerator json = new JsonFactory().createGenerator(out).useDefaultPrettyPrinter()) {
      json.writeStartObject();
      json.writeNumberField("version", VERSION);
      json.writeStringField("scheduler", run.scheduler());
      json.writeNumberField("n_sic", run.nSic());
      json.writeNumberField("passes", result.contacts().passes().size());
      if (run.hours().isPresent()) {
        json.writeNumberField("hours", run.hours().getAsDouble());
      }
      json.writeNumberField("seed", run.seed());
      json.writeNumberField("slots", result.timeline().slots());
      json.writeNumberField("terminals", result.terminals().size());
      json.writeNumberField("terminals_in_view", result.inView().size());
      json.writeNumberField(
          "terminals_served", result.terminals().stream().filter(s -> s.decoded() > 0).count());
      json.writeNumberField("min_rate_bps", rates.leastBps());
      json.writeNumberField("mean_rate_bps", rates.meanBps());
      json.writeNumberField("max_rate_bps", rates.mostBps());
      json.writeNumberField("jain_index", rates.jainIndex());
      json.writeNumberField("energy_j", result.energyJ());
      MessageJson.number("upper_bound_bps", baselines.upperBoundBps(), json);
      MessageJson.number("paper_min_rate_bps", baselines.paperMinRateBps(), json);
      json.writeStringField("shortfall", Shortfall.explain(result).orElse(null));
      flown(result, json);
      json.writeNumberField("terminals_satisfied", result.satisfied());
      json.writeNumberField("wanting_min_rate_bps", result.wantingRates().leastBps());
      json.writeNumberField("wanting_jain_index", result.wantingRates().jainIndex());
      MessageJson.number("paper_wanting_min_rate_bps", baselines.paperMinWantingBps(), json);
      Delivery delivery = result.delivery();
      if (delivery != null) {
        delivery(result, delivery, json);
        MessageJson.write(result, baselines.aloha(), json);
      }
      if (result.recording() != null) {
        recording(result, result.recording(), json);
      }
      missedLimits(result, json);
      Distribution percentiles = result.ratePercentilesBps();
      MessageJson.number("p5_rate_bps", percentiles.percentile(5), json);
      MessageJson.number("median_rate_bps", percentiles.median(), json);
      MessageJson.number("paper_p5_rate_bps", baselines.paperP5RateBps(), json);
      satellites(result, json);
      shortfalls(result, json);
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  private static void missedLimits(Result result, JsonGenerator json) throws IOException {
    json.writeArrayFieldStart("missed_limits");
    for (MissedLimit limit : result.missedLimits()) {
      json.writeStartObject();
      json.writeStringField("key", limit.key());
      json.writeNumberField("terminals", limit.terminals().cardinality());
      MessageJson.number("suggested", limit.suggested(), json);
      json.writeStringField("explanation", limit.explanation());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void shortfalls(Result result, JsonGenerator json) throws IOException {
    json.writeArrayFieldStart("shortfalls");
    for (Shortfall shortfall : result.shortfalls()) {
      json.writeStartObject();
      json.writeStringField("effect", shortfall.effect().word());
      json.writeStringField("cause", shortfall.cause().word());
      json.writeStringField("explanation", "They " + shortfall.describe() + ".");
      strings(json, "terminals", shortfall.ids(result));
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void satellites(Result result, JsonGenerator json) throws IOException {
    json.writeArrayFieldStart("satellites");
    for (SatelliteLoad own : SatelliteLoad.of(result)) {
      json.writeStartObject();
      json.writeStringField("satellite", own.satellite());
      json.writeNumberField("carrier_hz", own.carrierHz());
      json.writeNumberField("contact_s", own.contactS());
      json.writeNumberField("terminals", own.terminals());
      json.writeNumberField("granted", own.grants());
      json.writeNumberField("delivered", own.decoded());
      json.writeNumberField("load", own.load());
      json.writeNumberField("rate_bps", own.rateBps());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void flown(Result result, JsonGenerator json) throws IOException {
    json.writeArrayFieldStart("flown");
    for (FlownPass flown : result.contacts().passes()) {
      FlownPass.Overflight pass = flown.overflight();
      if (pass == null) {
        continue;
      }
      json.writeStartObject();
      json.writeStringField("satellite", pass.satellite());
      json.writeStringField("start", pass.start().toString());
      json.writeStringField("end", pass.end().toString());
      json.writeNumberField("first_slot", flown.segment().firstSlot());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void delivery(Result result, Delivery delivery, JsonGenerator json)
      throws IOException {
    json.writeStringField("transport", delivery.transport());
    json.writeNumberField("grants", result.bursts().size());
    json.writeNumberField("bursts_sent", result.sent());
    json.writeNumberField("bursts_decoded", result.decoded());
    json.writeNumberField("late_grants", delivery.lateGrants());
    json.writeNumberField("skipped_frames", delivery.skippedFrames());
    json.writeNumberField("fallback_slots", delivery.fallbackSlots());
    json.writeNumberField("violations", delivery.violations());
    json.writeObjectFieldStart("grant_latency_ms");
    json.writeNumberField("p50", delivery.latency().p50Ms());
    json.writeNumberField("p99", delivery.latency().p99Ms());
    json.writeNumberField("max", delivery.latency().maxMs());
    json.writeEndObject();
    strings(json, "suspended", result.terminalsFound(Diagnosis::suspended));
    strings(json, "flagged", result.terminalsFound(Diagnosis::ignoresCap));
    json.writeNumberField("control_bytes", delivery.controlBytes());
    MessageJson.number("control_share", result.controlShare(), json);
  }

  private static void recording(Result result, Recording recording, JsonGenerator json)
      throws IOException {
    json.writeStringField("start", recording.start().toString());
    json.writeStringField("end", recording.end().toString());
    json.writeNumberField("first_wire_slot", recording.firstWireSlot());
    json.writeNumberField("grants", result.bursts().size());
    json.writeNumberField("bursts_sent", result.sent());
    json.writeNumberField("bursts_decoded", result.decoded());
    strings(json, "remarks", recording.remarks());
  }

  private static void strings(JsonGenerator json, String name, List<String> values)
      throws IOException {
    json.writeFieldName(name);
    json.writeArray(values.toArray(String[]::new), 0, values.size());
  }
}
