package evenpass.simulator.cli;

import java.io.PrintWriter;
import java.util.function.LongConsumer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** A progress bar: redrawn in place on a terminal, and a line now and then in a log. */
final class Progress implements LongConsumer, AutoCloseable {
  private static final int WIDTH = 78;

  @SuppressWarnings("SystemConsoleNull") // At worst, a log gets carriage returns.
  private final boolean terminal = System.console() != null;

  private final PrintWriter err;
  private final ProgressBar bar;
  private long drawn;

  Progress(String task, long total, PrintWriter err) {
    this.err = err;
    bar =
        new ProgressBarBuilder()
            .setTaskName(task)
            .setInitialMax(total)
            .setStyle(ProgressBarStyle.ASCII)
            .hideEta()
            .setUpdateIntervalMillis(terminal ? 100 : 2500)
            .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
            .build();
  }

  @Override
  public void accept(long done) {
    bar.stepTo(done);
  }

  /** Shows the task as done. */
  void finish() {
    bar.stepTo(bar.getMax());
  }

  @Override
  public void close() {
    bar.close();
    if (terminal) {
      err.print("\r" + " ".repeat(WIDTH) + "\r");
      err.flush();
    }
  }

  private synchronized void draw(String line) {
    // In a log, a bar at zero says nothing, and would stand in front of any error at the start.
    if (terminal || (bar != null && bar.getCurrent() > drawn)) {
      drawn = bar == null ? 0 : bar.getCurrent();
      err.print(terminal ? "\r" + line : line.stripTrailing() + "\n");
      err.flush();
    }
  }
}
