package evenpass.simulator.sweep;

import static java.util.Objects.requireNonNull;

import evenpass.common.error.BadInputException;
import evenpass.controller.dispatch.MissedLimit;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.air.Uplinks;
import evenpass.simulator.aloha.AlohaSearch;
import evenpass.simulator.contact.FlownContacts;
import evenpass.simulator.contact.RunContacts;
import evenpass.simulator.field.Field;
import evenpass.simulator.field.MessageSchedule;
import evenpass.simulator.field.MessageTraffic;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.output.Csv;
import evenpass.simulator.result.AlohaResult;
import evenpass.simulator.result.AlohaSettings;
import evenpass.simulator.result.MessageFigures;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.Words;
import evenpass.simulator.run.HeapEstimate;
import evenpass.simulator.run.Simulation;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A scenario's messages at several loads, carried by Evenpass and by ALOHA.
 *
 * @param points by rising load
 */
public record LoadSweep(Scenario scenario, FlownContacts contacts, List<LoadResult> points) {
  /**
   * The results at one load.
   *
   * @param load how many times as many messages there are as the scenario says
   * @param offeredBps the bits of the messages made, over the length of the run
   */
  public record LoadResult(
      double load,
      double offeredBps,
      MessageFigures evenpass,
      AlohaResult aloha,
      long violations,
      List<MissedLimit> missedLimits) {}

  /** Runs the loads side by side, and tells {@code progress} the percentage done. */
  public static LoadSweep run(Scenario scenario, SortedSet<Double> loads, LongConsumer progress)
      throws InterruptedException {
    MessageTraffic traffic = Field.of(scenario).messages();
    if (traffic == null) {
      throw new BadInputException(
          scenario.name() + " has no field.messages, so there is nothing to compare");
    }
    if (scenario.run().hours().isPresent()) {
      Uplinks.checkCarriers(scenario);
      MessageSchedule.checkCount(scenario, scenario.slotsOfHours(), traffic.times(loads.last()));
    }
    HeapEstimate.requireForSweep(scenario);
    RunSetup setup = RunSetup.of(scenario, RunContacts.of(scenario));
    Map<Double, LoadResult> points = new ConcurrentSkipListMap<>();
    List<Runnable> jobs = new ArrayList<>();
    for (double load : loads) {
      RunSetup loaded = setup.withMessages(load);
      // The heaviest takes longest, so it starts first.
      jobs.add(0, () -> points.put(load, point(loaded, load)));
    }
    ParallelJobs.runAll(jobs, progress);
    return new LoadSweep(scenario, setup.contacts().flown(), List.copyOf(points.values()));
  }

  public long violations() {
    return points.stream().mapToLong(LoadResult::violations).sum();
  }

  /** Returns a sentence for each limit that was missed at each load. */
  public List<String> missedLimits() {
    return points.stream()
        .flatMap(
            point ->
                point.missedLimits().stream()
                    .map(limit -> "Load " + Words.digits(point.load()) + ": " + limit.finding()))
        .toList();
  }

  public void writeCsv(Writer out) throws IOException {
    record LoadRow(LoadResult point, MessageFigures figures, @Nullable AlohaSettings aloha) {}
    List<LoadRow> rows = new ArrayList<>();
    for (LoadResult point : points) {
      rows.add(new LoadRow(point, point.evenpass(), null));
      rows.add(new LoadRow(point, point.aloha().figures(), point.aloha().settings()));
    }
    new Csv<LoadRow>()
        .column("load", row -> row.point.load())
        .column("offered_bps", row -> row.point.offeredBps())
        .column("access", row -> row.aloha == null ? "evenpass" : "aloha")
        .column("messages", row -> row.figures.counts().made())
        .column("delivered_share", row -> row.figures.counts().deliveredShare())
        .column("on_time_share", row -> row.figures.counts().onTimeShare())
        .column("median_delay_s", row -> row.figures.delayS().median())
        .column("radiated_j_per_message", row -> row.figures.radiatedJPerMessage())
        .column("drawn_j_per_message", row -> row.figures.drawnJPerMessage())
        .column("median_battery_days", row -> row.figures.medianBatteryDays())
        .column("repeats", LoadRow::aloha, AlohaSettings::repeats)
        .column("window_slots", LoadRow::aloha, AlohaSettings::windowSlots)
        .column("spacing_slots", LoadRow::aloha, AlohaSettings::spacing)
        .column("packet_bytes", LoadRow::aloha, AlohaSettings::packetBytes)
        .column("margin_db", LoadRow::aloha, AlohaSettings::marginDb)
        .column("least_spare_db", LoadRow::aloha, AlohaSettings::leastSpareDb)
        .write(rows, out);
  }

  private static LoadResult point(RunSetup setup, double load) {
    Result result = Simulation.virtual(setup);
    MessageSchedule messages = requireNonNull(setup.messages());
    return new LoadResult(
        load,
        8.0 * messages.traffic().bytes() * (double) messages.total() / result.durationS(),
        requireNonNull(result.messages()),
        AlohaSearch.best(setup),
        requireNonNull(result.simulation()).violations(),
        result.missedLimits());
  }
}
