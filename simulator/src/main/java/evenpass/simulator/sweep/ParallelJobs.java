package evenpass.simulator.sweep;

import evenpass.common.time.Daemons;
import java.util.List;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.LongConsumer;

/** Runs independent jobs on all processors. */
final class ParallelJobs {
  private ParallelJobs() {}

  /** Starts the jobs in their order, reports the percentage done, and ends at the first failure. */
  static void runAll(List<Runnable> jobs, LongConsumer progress) throws InterruptedException {
    ExecutorService pool =
        Executors.newFixedThreadPool(
            Runtime.getRuntime().availableProcessors(), Daemons.named("sweep"));
    try {
      CompletionService<Runnable> finished = new ExecutorCompletionService<>(pool);
      for (Runnable job : jobs) {
        var unused = finished.submit(job, job);
      }
      for (int done = 1; done <= jobs.size(); done++) {
        finished.take().get();
        progress.accept(100L * done / jobs.size());
      }
    } catch (ExecutionException e) {
      // Unwrapped, so that bad input is still reported as that.
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } finally {
      pool.shutdownNow();
    }
  }
}
