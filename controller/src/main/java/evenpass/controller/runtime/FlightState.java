package evenpass.controller.runtime;

import evenpass.controller.operate.EnergyKeeper;
import evenpass.controller.operate.StateKeeper;
import evenpass.controller.operate.StatusFigure;
import evenpass.controller.session.ControllerCore;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a flight's ledger and energy account in the folder that {@code --state} names. Nothing is
 * written there before {@link #startSaving}, so a start that fails leaves the files as they were.
 */
final class FlightState implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(FlightState.class);

  private final ControllerCore core;
  private final ControllerThreads threads;
  private final Duration interval;
  private final StateKeeper keeper;
  private final EnergyKeeper energy;
  private volatile boolean isSaving;

  /** Takes the folder, and restores the core from it. */
  FlightState(Path folder, Duration interval, ControllerCore core, ControllerThreads threads)
      throws IOException {
    this.core = core;
    this.threads = threads;
    this.interval = interval;
    keeper = new StateKeeper(folder);
    try {
      energy = new EnergyKeeper(folder, threads.energy());
      core.keepEnergy(energy);
      keeper.found().ifPresent(core::restore);
    } catch (Throwable e) {
      keeper.close();
      throw e;
    }
    if (keeper.found().isPresent()) {
      int terminals = keeper.found().get().terminals().size();
      LOG.info("resumed the ledger of {} terminals from {}", terminals, folder);
    }
  }

  /** Saves the state at each interval from now on. Call it on the slot thread. */
  void startSaving() {
    isSaving = true;
    // The next run of a constellation's satellite must know that this one's energy is in the
    // folder, or it would merge it again.
    if (core.view().scenario().member().isPresent() || keeper.foundDamage()) {
      keeper.save(core.snapshot());
    }
    threads.slots().after(interval.toMillis(), this::keepSaving);
  }

  /** Returns a problem with the energy account. One with the ledger is a figure of the status. */
  Optional<String> problem() {
    return energy.isFailing()
        ? Optional.of("The energy account can't be saved, so a restart may exceed the limits.")
        : Optional.empty();
  }

  /** Saves once more, if saving has started, and frees the folder. Stop the threads first. */
  @Override
  public void close() {
    try (keeper) {
      energy.close();
      if (isSaving) {
        keeper.save(core.snapshot());
      }
    }
  }

  private void keepSaving() {
    threads.slots().after(interval.toMillis(), this::keepSaving);
    core.note(StatusFigure.FAILED_SAVES, keeper.failures());
    keeper.save(core.snapshot());
  }
}
