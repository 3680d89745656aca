package evenpass.simulator.sweep;

import static java.util.Objects.requireNonNull;

import evenpass.controller.runtime.Schedulers;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.schedule.Scheduler;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.contact.FlownContacts;
import evenpass.simulator.contact.RunContacts;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.output.Csv;
import evenpass.simulator.run.BaselineRuns;
import evenpass.simulator.run.HeapEstimate;
import evenpass.simulator.run.Planning;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongConsumer;

/** The scores of every built-in scheduler at every N_SIC, on one scenario. */
public final class Sweep {
  public static final List<Integer> N_SICS = List.of(2, 3, 4, 5, 10, 20);

  private record Trial(String scheduler, int nSic, boolean shuffled) {}

  private final Scenario scenario;

  private final RunContacts contacts;
  private final Coverage coverage;
  private final Map<Trial, SweepScore> scores = new ConcurrentHashMap<>();
  private final Map<Integer, Double> boundsBps = new ConcurrentHashMap<>();

  private Sweep(Scenario scenario) {
    this.scenario = scenario;
    HeapEstimate.requireForSweep(scenario);
    contacts = RunContacts.ofOneController(at(Collections.max(N_SICS)));

    coverage = Coverage.of(scenario, contacts.timeline());
  }

  /** Plans on all processors, and tells {@code progress} what percentage of the jobs is done. */
  public static Sweep run(Scenario scenario, LongConsumer progress) throws InterruptedException {
    Sweep sweep = new Sweep(scenario);
    ParallelJobs.runAll(sweep.jobs(), progress);
    return sweep;
  }

  public Scenario scenario() {
    return scenario;
  }

  public FlownContacts contacts() {
    return contacts.flown();
  }

  public Coverage coverage() {
    return coverage;
  }

  public List<String> schedulers() {
    return Schedulers.builtIn(scenario).map(Scheduler::id).toList();
  }

  public SweepScore natural(String scheduler, int nSic) {
    return score(new Trial(scheduler, nSic, false));
  }

  /** Returns the score of Algorithm 1, plain or moderated, with the slots in a random order. */
  public SweepScore shuffled(String scheduler, int nSic) {
    return score(new Trial(scheduler, nSic, true));
  }

  public double upperBoundBps(int nSic) {
    return requireNonNull(boundsBps.get(nSic));
  }

  /** Returns a sentence for each limit that a scheduler misses at some N_SIC. */
  public List<String> missedLimits() {
    List<String> sentences = new ArrayList<>();
    for (String scheduler : schedulers()) {
      Map<String, StringJoiner> nSicsByLimit = new TreeMap<>();
      for (int nSic : N_SICS) {
        for (String limit : natural(scheduler, nSic).missedLimits()) {
          nSicsByLimit.computeIfAbsent(limit, key -> new StringJoiner(", ")).add("" + nSic);
        }
      }
      nSicsByLimit.forEach(
          (limit, nSics) ->
              sentences.add("%s misses %s at N_SIC = %s.".formatted(scheduler, limit, nSics)));
    }
    return sentences;
  }

  public void writeCsv(Writer out) throws IOException {
    List<Trial> trials =
        schedulers().stream()
            .flatMap(id -> N_SICS.stream().map(nSic -> new Trial(id, nSic, false)))
            .toList();
    new Csv<Trial>()
        .column("scheduler", Trial::scheduler)
        .column("n_sic", Trial::nSic)
        .column("passes", trial -> contacts.passes().size())
        .column("min_rate_bps", trial -> score(trial).rates().leastBps())
        .column("mean_rate_bps", trial -> score(trial).rates().meanBps())
        .column("energy_j", trial -> score(trial).energyJ())
        .column("upper_bound_bps", trial -> upperBoundBps(trial.nSic()))
        .write(trials, out);
  }

  private SweepScore score(Trial trial) {
    return requireNonNull(scores.get(trial));
  }

  /** The slowest come first, so that no processor is left with a long job at the end. */
  private List<Runnable> jobs() {
    List<Integer> widestFirst = N_SICS.stream().sorted(Comparator.reverseOrder()).toList();
    Timeline timeline = contacts.timeline();
    Timeline shuffled = ShuffledPass.shuffle(timeline, scenario.run().seed());
    List<Runnable> jobs = new ArrayList<>();
    for (String scheduler : schedulers()) {
      for (int nSic : widestFirst) {
        jobs.add(() -> plan(new Trial(scheduler, nSic, false), timeline));
        if (scheduler.equals(Schedulers.PAPER) || scheduler.equals(Schedulers.PAPER_MODERATED)) {
          jobs.add(() -> plan(new Trial(scheduler, nSic, true), shuffled));
        }
      }
    }
    for (int nSic : widestFirst) {
      jobs.add(
          () -> boundsBps.put(nSic, BaselineRuns.upperBoundBps(at(nSic), contacts, terminal -> 1)));
    }
    return jobs;
  }

  private void plan(Trial trial, Timeline slots) {
    Scenario varied =
        scenario.with(scenario.run().withScheduler(trial.scheduler()).withNSic(trial.nSic()));
    RunSetup setup = RunSetup.of(varied, RunContacts.of(varied, slots));
    scores.put(trial, SweepScore.of(Planning.run(setup, slot -> {})));
  }

  private Scenario at(int nSic) {
    return scenario.with(scenario.run().withNSic(nSic));
  }
}
