package evenpass.simulator.bench;

import evenpass.controller.dispatch.Allocation;
import evenpass.controller.dispatch.Dispatcher;
import evenpass.controller.fleet.Backlog;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.runtime.Schedulers;
import evenpass.controller.scenario.Run;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.scenario.Timing;
import evenpass.simulator.result.Words;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * What the dispatcher spends on a slot with everyone present: the choice, the safety check, the
 * rates, the ledger, and the outcomes when they come back.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(value = 1, jvmArgsAppend = "-Dorg.slf4j.simpleLogger.log.evenpass=error")
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 4, time = 1)
public class SlotBench {
  private static final String CHEAP = "cheap";

  private record SlotCase(int terminals, int nSic, double mostPercent) {}

  @Param("paper")
  public String rule;

  @Param("256")
  public int terminals;

  @Param("4")
  public int nSic;

  private final Queue<List<Allocation>> inFlight = new ArrayDeque<>();
  private Dispatcher dispatcher;
  private int frameSlots;
  private long framesInFlight;
  private long slot;

  static List<BenchResult> rows() throws RunnerException {
    List<BenchResult> rows = new ArrayList<>();
    for (SlotCase fleet : List.of(new SlotCase(256, 4, 0.1), new SlotCase(25_600, 20, 2))) {
      for (String rule : List.of("paper", "paper-moderated", CHEAP)) {
        rows.add(row(rule, fleet));
      }
    }
    return rows;
  }

  private static BenchResult row(String rule, SlotCase fleet) throws RunnerException {
    String what =
        "Deciding a slot, %s, %,d terminals, N_SIC = %d"
            .formatted(
                rule.equals(CHEAP) ? "the cheap rule" : "`" + rule + "`",
                fleet.terminals(),
                fleet.nSic());
    System.err.println("  " + what);
    Options options =
        new OptionsBuilder()
            .include(SlotBench.class.getName())
            .param("rule", rule)
            .param("terminals", String.valueOf(fleet.terminals()))
            .param("nSic", String.valueOf(fleet.nSic()))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();
    Timing timing = ScenarioFile.paper().timing();
    double slotUs =
        new Runner(options).runSingle().getPrimaryResult().getScore() / timing.frameSlots();
    double percent = 100 * slotUs / (timing.slotMs() * 1000);
    return new BenchResult(
        what,
        "%.1f µs, %.3f%% of the slot".formatted(slotUs, percent),
        "under " + Words.digits(fleet.mostPercent()) + "%",
        percent < fleet.mostPercent());
  }

  @Setup
  public void gather() throws IOException {
    // The cheap rule fills in for a planner, and this one is never given a thread.
    Run run = rule.equals(CHEAP) ? Run.DEFAULT : Run.DEFAULT.withScheduler(rule);
    Scenario scenario = ScenarioFile.read(Fleets.write(terminals)).with(run.withNSic(nSic));
    Fleet fleet = new Fleet(scenario);
    dispatcher =
        new Dispatcher(
            scenario,
            scenario.timeline().repeating(),
            fleet,
            Schedulers.forScenario(scenario),
            job -> {},
            () -> 0);
    for (TerminalContext terminal : fleet.terminals()) {
      fleet.arrive(terminal, Double.POSITIVE_INFINITY, Backlog.ENDLESS, false);
    }
    Timing timing = scenario.timing();
    frameSlots = timing.frameSlots();
    framesInFlight = 1 + timing.slotsIn(timing.leadMs() / 1000.0) / frameSlots;
  }

  @Benchmark
  public List<Allocation> frame() {
    List<Allocation> frame = dispatcher.frame(slot, frameSlots);
    slot += frameSlots;
    inFlight.add(frame);
    if (inFlight.size() > framesInFlight) {
      for (Allocation burst : inFlight.remove()) {
        OptionalDouble snrDb = OptionalDouble.of(burst.snrDb() - burst.backoffDb());
        dispatcher.settle(
            burst.slot(), dispatcher.fleet().terminals()[burst.terminal()], true, snrDb);
      }
    }
    return frame;
  }

  /** Empty slots, or slots decided by another rule, would make a figure that means nothing. */
  @TearDown
  public void check() {
    if (inFlight.element().size() != frameSlots * nSic
        || dispatcher.fallbackSlots() != (rule.equals(CHEAP) ? slot : 0)) {
      throw new IllegalStateException("the slots were not all filled by " + rule);
    }
  }
}
