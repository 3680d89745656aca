package evenpass.controller.operate;

import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.controller.fleet.EnergyLedger;
import evenpass.controller.fleet.EnergyLedger.TerminalCharge;
import evenpass.controller.storage.BackgroundWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Saves each frame's energy charges in the background, so that they can be on the disk before the
 * grants go out. A controller that is killed has then granted nothing that the next one doesn't
 * know of.
 */
public final class EnergyKeeper implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EnergyKeeper.class);

  private final Path path;
  private final EnergyFile file;
  private final List<TerminalCharge> found;
  private final BackgroundWriter writer;
  private final WarningLog warnings = new WarningLog(LOG::warn);

  /** A ledger merges the charges that wait, so a disk that hangs can't fill the memory. */
  private EnergyLedger unsaved = new EnergyLedger();

  /**
   * Reads the account in a folder that the caller has locked. The executor must run one task at a
   * time.
   */
  public EnergyKeeper(Path folder, Executor thread) throws IOException {
    path = folder.resolve("energy.jsonl");
    file = new EnergyFile(path);
    found = file.entries();
    writer = new BackgroundWriter(thread, this::warn);
  }

  /** Returns what earlier runs have charged. */
  public List<TerminalCharge> found() {
    return found;
  }

  /**
   * Returns at once. The result completes when the charges are on the disk, or with false if that
   * failed.
   */
  public CompletableFuture<Boolean> save(List<TerminalCharge> charges) {
    synchronized (this) {
      charges.forEach(unsaved::add);
    }
    return writer.submit(() -> file.append(takeUnsaved().entries()));
  }

  /** Tells whether the last save failed. */
  public boolean isFailing() {
    return writer.isFailing();
  }

  /** Waits a little for the last charges. */
  @Override
  public void close() {
    writer.awaitIdle();
  }

  private synchronized EnergyLedger takeUnsaved() {
    EnergyLedger taken = unsaved;
    unsaved = new EnergyLedger();
    return taken;
  }

  private void warn(Exception fault) {
    warnings.warn(
        "can't save the energy account, so a restart may exceed the limit",
        path + ": " + Text.reason(fault));
  }
}
