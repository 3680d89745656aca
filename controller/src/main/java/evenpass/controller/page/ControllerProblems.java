package evenpass.controller.page;

import evenpass.common.message.ControllerStatus;
import evenpass.controller.operate.StatusFigure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Finds what is wrong with a controller as a whole, from its figures now and a while ago. */
final class ControllerProblems {
  private static final String LATELY =
      "In the last " + RecentFigures.KEPT.toMinutes() + " minutes, ";

  /** A controller that has just started, or collects garbage, may skip a frame or two. */
  private static final int MIN_SKIPS = 3;

  private static final double MIN_SKIPPED_SHARE = 0.01;

  /** A large fleet's first plan, and each one after a change, may take some seconds. */
  private static final int MIN_FALLBACK_MS = 60_000;

  /** Younger grants may still be waiting for their slot or their outcome. */
  private static final Duration IN_FLIGHT = Duration.ofSeconds(10);

  private static final int MIN_GRANTS = 20;
  private static final int MIN_OPEN_SLOTS = 20;

  /** An answer that has waited this long comes after its terminal has given up on it. */
  private static final int LONG_DOWNLINK_DELAY_MS = 1000;

  /** Terminals then wait about this many seconds for each try. */
  private static final int CROWDED_SPREAD = 10;

  private static final Duration GROUND_WAIT = Duration.ofMinutes(1);

  private final FleetSnapshot snapshot;
  private final RecentFigures earlier;
  private final List<String> found = new ArrayList<>();

  private ControllerProblems(FleetSnapshot snapshot, RecentFigures earlier) {
    this.snapshot = snapshot;
    this.earlier = earlier;
  }

  static List<String> of(FleetSnapshot snapshot, RecentFigures earlier) {
    ControllerProblems problems = new ControllerProblems(snapshot, earlier);
    problems.checkConditions();
    problems.checkFrames();
    problems.checkArrivals();
    problems.checkRadioLink();
    problems.checkGround();
    return problems.found;
  }

  private void checkConditions() {
    addIf(
        now(StatusFigure.WAITING_FOR_CLOCK) > 0,
        "The controller is waiting for its clock to be set.");
    addIf(
        now(StatusFigure.ELEMENTS_STALE) > 0,
        "The orbital elements are over 14 days from their epoch, so the forecast may be far off.");
    addIf(now(StatusFigure.FAILED_SAVES) > 0, "The state can't be saved.");
    addIf(now(StatusFigure.MESSAGES_REFUSED) > 0, "No messages are taken, and the log says why.");
  }

  private void checkFrames() {
    addIf(
        recentRise(StatusFigure.FAILED_FRAMES) > 0,
        LATELY + "frames were lost to a fault in the controller. The log has its trace.");
    long failedPlans = recentRise(StatusFigure.FAILED_PLANS);
    addIf(
        failedPlans > 0,
        LATELY + "plans were lost to a fault, so the cheap rule stood in. The log has its trace.");
    long fallbackMs = recentRise(StatusFigure.FALLBACK_SLOTS) * now(StatusFigure.SLOT_MS);
    addIf(
        failedPlans == 0 && fallbackMs >= MIN_FALLBACK_MS,
        LATELY + "the cheap rule stood in for %d s, because the scheduler gave no plan in time.",
        fallbackMs / 1000);
    long skipped = recentRise(StatusFigure.SKIPPED_FRAMES);
    long due = skipped + recentRise(StatusFigure.FRAMES);
    addIf(
        skipped >= MIN_SKIPS && (double) skipped >= MIN_SKIPPED_SHARE * (double) due,
        LATELY + "%d of %d frames were skipped, because the controller was too late.",
        skipped,
        due);
  }

  private void checkArrivals() {
    long granted =
        ago(IN_FLIGHT, StatusFigure.GRANTS) - ago(RecentFigures.KEPT, StatusFigure.GRANTS);
    long decoded = recentRise(StatusFigure.DECODED_BURSTS);
    addIf(
        snapshot.bursts().hasReceiver() && granted >= MIN_GRANTS && 2 * decoded < granted,
        LATELY + "only %d of %d granted bursts were decoded.",
        decoded,
        granted);
  }

  /** Over IP all of these figures are 0. */
  private void checkRadioLink() {
    long opened =
        ago(IN_FLIGHT, StatusFigure.OPEN_SLOTS) - ago(RecentFigures.KEPT, StatusFigure.OPEN_SLOTS);
    long reported = recentRise(StatusFigure.OPEN_SLOTS_REPORTED);
    addIf(
        opened >= MIN_OPEN_SLOTS && 2 * reported < opened,
        LATELY + "the modem reported on only %d of %d open slots.",
        reported,
        opened);
    long spread = now(StatusFigure.OPEN_SLOT_SPREAD);
    addIf(
        spread >= CROWDED_SPREAD,
        "The open slots are crowded or jammed, so a terminal may try after only one beacon in %d.",
        spread);
    long delayMs = now(StatusFigure.DOWNLINK_DELAY_MS);
    addIf(
        delayMs >= LONG_DOWNLINK_DELAY_MS,
        "Answers wait %d ms for the downlink, because control.downlink_bps is too low for this"
            + " load.",
        delayMs);
  }

  /**
   * If the backlog is larger than the number of messages of the last minute, the rest must be older
   * than that.
   */
  private void checkGround() {
    long held = now(StatusFigure.GROUND_HELD);
    addIf(
        held > 0, "The ground's broker won't pass %d of the messages, and the log says why.", held);
    long fresh = now(StatusFigure.MESSAGES) - ago(GROUND_WAIT, StatusFigure.MESSAGES);
    long backlogThen = ago(GROUND_WAIT, StatusFigure.GROUND_BACKLOG);
    long overdue = Math.min(now(StatusFigure.GROUND_BACKLOG) - fresh, backlogThen);
    addIf(
        overdue > held,
        "The ground has left %d of the messages unacknowledged for over a minute.",
        overdue);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
  private void addIf(boolean holds, String format, Object... values) {
    if (holds) {
      found.add(String.format(Locale.ROOT, format, values));
    }
  }

  private long recentRise(StatusFigure counter) {
    return now(counter) - ago(RecentFigures.KEPT, counter);
  }

  private long now(StatusFigure figure) {
    return value(snapshot.status(), figure);
  }

  /** Before the controller started, each figure was 0. */
  private long ago(Duration age, StatusFigure figure) {
    return earlier.ago(age).map(status -> value(status, figure)).orElse(0L);
  }

  private static long value(ControllerStatus status, StatusFigure figure) {
    return status.figures().getOrDefault(figure.key(), 0.0).longValue();
  }
}
