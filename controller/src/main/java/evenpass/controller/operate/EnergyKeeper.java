package evenpass.controller.operate;

import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.controller.fleet.EnergyLedger;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Saves each frame's energy charges on another thread, so that they can be on the disk before the
 * grants go out. A controller that is killed has then granted nothing that the next one doesn't
 * know of.
 */
public final class EnergyKeeper implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EnergyKeeper.class);
  private static final int CLOSE_WAIT_S = 5;

  /**
   * The charges that wait for the writer. The ledger merges them, so a disk that hangs can't fill
   * the memory.
   */
  private record Batch(EnergyLedger charges, CompletableFuture<Boolean> saved) {
    Batch() {
      this(new EnergyLedger(), new CompletableFuture<>());
    }
  }

  private final EnergyFile file;
  private final List<EnergyLedger.TerminalCharge> found;
  private final Executor writer;
  private final WarningLog warnings = new WarningLog(LOG::warn);
  private volatile boolean isFailing;
  private Batch waiting = new Batch();
  private volatile CompletableFuture<Boolean> latest = CompletableFuture.completedFuture(true);

  /**
   * Reads the account in a folder that the caller has locked. The writer must run one task at a
   * time.
   */
  public EnergyKeeper(Path folder, Executor writer) throws IOException {
    file = new EnergyFile(folder);
    found = file.entries();
    this.writer = writer;
  }

  /** Returns what earlier runs have charged. */
  public List<EnergyLedger.TerminalCharge> found() {
    return found;
  }

  /**
   * Returns at once. The result completes when the charges are on the disk, or with false if that
   * failed.
   */
  public CompletableFuture<Boolean> save(List<EnergyLedger.TerminalCharge> charges) {
    CompletableFuture<Boolean> saved = add(charges);
    latest = saved;
    writer.execute(this::write);
    return saved;
  }

  /** Tells whether the last save failed. */
  public boolean isFailing() {
    return isFailing;
  }

  /** Waits a little for the last charges. */
  @Override
  public void close() {
    latest.completeOnTimeout(false, CLOSE_WAIT_S, TimeUnit.SECONDS).join();
  }

  private synchronized CompletableFuture<Boolean> add(List<EnergyLedger.TerminalCharge> charges) {
    charges.forEach(waiting.charges()::add);
    return waiting.saved();
  }

  private synchronized Batch take() {
    Batch batch = waiting;
    waiting = new Batch();
    return batch;
  }

  private void write() {
    Batch batch = take();
    List<EnergyLedger.TerminalCharge> charges = batch.charges().entries();
    try {
      if (!charges.isEmpty()) {
        file.append(charges);
        isFailing = false;
      }
      batch.saved().complete(true);
    } catch (IOException | RuntimeException e) {
      warnings.warn(
          "can't save the energy account, so a restart may exceed the limit",
          file + ": " + Text.reason(e));
      isFailing = true;
      batch.saved().complete(false);
    }
  }
}
