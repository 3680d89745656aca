package evenpass.controller.cli;

import evenpass.common.message.ControllerStatus;
import evenpass.controller.operate.StatusFigure;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Prints what a controller has done, once it has stopped. */
record FlightSummary(ControllerStatus status, PrintWriter out) {
  void print(Duration ran, @Nullable Path recordFolder) {
    out.printf(
        Locale.ROOT,
        "The controller stopped after %d:%02d:%02d%n",
        ran.toHours(),
        ran.toMinutesPart(),
        ran.toSecondsPart());
    line(
        "Terminals",
        "%.0f in the roster, %.0f in touch and ready",
        StatusFigure.TERMINALS,
        StatusFigure.TERMINALS_PRESENT);
    if (status.figures().containsKey(StatusFigure.OPEN_SLOTS.key())) {
      printRadioLink();
    } else {
      line(
          "With a fault",
          "%.0f radio, %.0f clock, %.0f suspended, %.0f above their cap",
          StatusFigure.TERMINALS_RADIO,
          StatusFigure.TERMINALS_CLOCK,
          StatusFigure.TERMINALS_SUSPENDED,
          StatusFigure.TERMINALS_FLAGGED);
    }
    line("Grants", "%.0f", StatusFigure.GRANTS);
    line(
        "Frames",
        "%.0f (%.0f late, %.0f skipped, %.0f failed)",
        StatusFigure.FRAMES,
        StatusFigure.LATE_FRAMES,
        StatusFigure.SKIPPED_FRAMES,
        StatusFigure.FAILED_FRAMES);
    line("Messages", "%.0f stored", StatusFigure.MESSAGES);
    line(
        "Recent rates",
        "least %.1f bit/s, mean %.1f bit/s, Jain's index %.3f",
        StatusFigure.RECENT_MIN_RATE_BPS,
        StatusFigure.RECENT_MEAN_RATE_BPS,
        StatusFigure.RECENT_JAIN_INDEX);
    if (recordFolder != null) {
      out.println("'evenpass report " + recordFolder + "' writes the results of the flight.");
    }
    out.flush();
  }

  /** There a terminal can't report a fault of its radio, and has no clock to check. */
  private void printRadioLink() {
    line(
        "With a fault",
        "%.0f suspended, %.0f above their cap",
        StatusFigure.TERMINALS_SUSPENDED,
        StatusFigure.TERMINALS_FLAGGED);
    line(
        "Open slots",
        "%.0f (%.0f collided)",
        StatusFigure.OPEN_SLOTS,
        StatusFigure.OPEN_SLOTS_COLLIDED);
    line(
        "Bursts",
        "%.0f open, %.0f granted, %.0f unreadable",
        StatusFigure.OPEN_BURSTS,
        StatusFigure.DECODED_BURSTS,
        StatusFigure.UNREADABLE_BURSTS);
    line("Downlink", "%.0f bytes", StatusFigure.DOWNLINK_BYTES);
  }

  private void line(String label, String format, StatusFigure... figures) {
    Object[] values =
        Stream.of(figures).map(figure -> status.figures().get(figure.key())).toArray();
    out.printf("  %-14s%s%n", label, String.format(Locale.ROOT, format, values));
  }
}
