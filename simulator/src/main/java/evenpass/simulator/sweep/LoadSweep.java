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
import java.util.stream.Stream;

/**
 * A scenario's messages at several loads, carried by Evenpass, ALOHA and CRDSA.
 *
 * @param points by rising load
 * @param fleets the search for the most terminals, which was run with them
 */
public record LoadSweep(
    Scenario scenario, FlownContacts contacts, List<LoadResult> points, FleetSweep fleets) {
  /**
   * The results at one load.
   *
   * @param load how many times as many messages there are as the scenario says
   * @param offeredBps the bits of the messages made, over the length of the run
   * @param results Evenpass's, and then those of its rivals
   */
  public record LoadResult(
      double load, double offeredBps, List<AccessResult> results, List<MissedLimit> missedLimits) {}

  /** Runs the loads and the fleets side by side, and tells {@code progress} the percentage done. */
  public static LoadSweep run(
      Scenario scenario, SortedSet<Double> loads, FleetSweep fleets, LongConsumer progress)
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
    jobs.addAll(0, fleets.jobs());
    ParallelJobs.runAll(jobs, progress);
    return new LoadSweep(scenario, setup.contacts().flown(), List.copyOf(points.values()), fleets);
  }

  public long violations() {
    return points.stream()
        .flatMap(point -> point.results().stream())
        .mapToLong(AccessResult::violations)
        .sum();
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
    record LoadRow(LoadResult point, AccessResult result) {}
    List<LoadRow> rows = new ArrayList<>();
    points.forEach(point -> point.results().forEach(own -> rows.add(new LoadRow(point, own))));
    Csv<LoadRow> csv =
        new Csv<LoadRow>()
            .column("load", row -> row.point.load())
            .column("offered_bps", row -> row.point.offeredBps());
    AccessResult.addColumns(csv, LoadRow::result).write(rows, out);
  }

  private static LoadResult point(RunSetup setup, double load) {
    Result result = Simulation.virtual(setup);
    MessageSchedule messages = requireNonNull(setup.messages());
    return new LoadResult(
        load,
        8.0 * messages.traffic().bytes() * (double) messages.total() / result.durationS(),
        Stream.concat(
                Stream.of(AccessResult.of(result)),
                AlohaSearch.best(setup).stream().map(AccessResult::of))
            .toList(),
        result.missedLimits());
  }
}
