package evenpass.controller.session;

import evenpass.common.error.WarningLog;
import evenpass.common.time.Loop;
import evenpass.controller.fleet.EnergyLedger;
import evenpass.controller.operate.EnergyKeeper;
import evenpass.controller.scenario.Timing;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds a frame's grants back until their energy is on the disk. The slot thread doesn't wait for
 * that, and a slow disk delays them by at most a quarter of the lead time.
 */
final class EnergyGate {
  private static final Logger LOG = LoggerFactory.getLogger(EnergyGate.class);

  private final EnergyKeeper keeper;
  private final Loop loop;
  private final long mostDelayMs;
  private final WarningLog warnings;

  /** The frames that are held, oldest first. */
  private final Deque<Runnable> held = new ArrayDeque<>();

  private CompletableFuture<?> watched = CompletableFuture.completedFuture(true);

  EnergyGate(EnergyKeeper keeper, Loop loop, Timing timing) {
    this.keeper = keeper;
    this.loop = loop;
    mostDelayMs = timing.leadMs() / 4;
    warnings = new WarningLog(LOG::warn, loop::steadyMs);
  }

  /** Saves the charges, and then publishes their frame on the loop. */
  void saveThen(List<EnergyLedger.TerminalCharge> charges, Runnable publish) {
    CompletableFuture<Boolean> saved = keeper.save(charges);
    held.add(publish);
    if (saved.isDone()) {
      releaseThrough(publish);
      return;
    }
    // One save is watched at a time, so that listeners don't pile up if the disk hangs.
    if (watched.isDone()) {
      watched = saved.thenRun(() -> loop.execute(() -> releaseThrough(publish)));
    }
    loop.after(
        mostDelayMs,
        () -> {
          if (!saved.isDone()) {
            warnings.warn(
                "the disk is slow, so grants go out before their energy is saved",
                "a crash now may exceed the energy limit");
          }
          releaseThrough(publish);
        });
  }

  private void releaseThrough(Runnable frame) {
    while (held.contains(frame)) {
      held.remove().run();
    }
  }
}
