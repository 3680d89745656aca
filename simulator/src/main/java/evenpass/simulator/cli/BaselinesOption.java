package evenpass.simulator.cli;

import evenpass.common.time.Daemons;
import evenpass.simulator.result.Baselines;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import picocli.CommandLine.Option;

/** The option that leaves out what a result is compared with. */
final class BaselinesOption {
  @Option(
      names = "--no-baselines",
      description = "Leave out Algorithm 1, the upper bound and random access, to save time.")
  private boolean areLeftOut;

  boolean areWanted() {
    return !areLeftOut;
  }

  /** Starts to work out the baselines on a thread of their own, unless they are left out. */
  CompletableFuture<Baselines> start(Supplier<Baselines> work) {
    return areLeftOut
        ? CompletableFuture.completedFuture(Baselines.NONE)
        : CompletableFuture.supplyAsync(
            work, task -> Daemons.named("evenpass-baselines").newThread(task).start());
  }
}
