package evenpass.controller.session;

import evenpass.common.wire.Appointment;
import evenpass.common.wire.SleepState;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.ViewForecast;
import evenpass.controller.visibility.ViewWindow;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Works out a terminal's appointments: its passes of the next four days, each with a time to wake.
 * It keeps no record of them, so a restart loses nothing. It is safe across threads.
 */
public final class AppointmentPlanner {

  /** Beyond this many, only a few more follow as fallbacks, so that all fit one small datagram. */
  private static final int MOST_IN_A_ROW = 28;

  private static final long FALLBACK_PERIOD_MS = Duration.ofHours(8).toMillis();

  /** No pass of a low orbit lasts this long. */
  private static final long LOOK_BACK_MS = Duration.ofMinutes(30).toMillis();

  /** A fallback is the longest of this many passes. */
  private static final int FALLBACK_CHOICES = 3;

  /** Near the horizon the link is poorest, and a clock that runs fast would call too early. */
  private static final int MOST_WAIT_AFTER_RISE_MS = 30_000;

  /** The wakings are spread so that the whole fleet would take this share of the bursts. */
  private static final double LOAD = 0.25;

  /**
   * On the radio link they are spread over up to this share of a pass. A terminal that wakes early
   * would only listen until its turn, and the rest of the pass leaves time for tries that fail.
   */
  private static final double RADIO_SPREAD = 0.65;

  /**
   * There a small fleet is spread over this long for each terminal, and no fleet over much more
   * than a pass.
   */
  private static final long RADIO_TURN_MS = 3000;

  private static final long LONGEST_RADIO_SPREAD_MS = Duration.ofMinutes(10).toMillis();

  /** Its multiples are spread more evenly between whole numbers than random values are. */
  private static final double GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

  private final ViewForecast views;
  private final long beginMs;
  private final double spreadMs;

  /** There a terminal needs a satellite's carrier before it can hear it. */
  private final boolean usesRadioLink;

  /** The forecast's slot 0 begins at {@code beginMs} by the clock that the agents keep. */
  public AppointmentPlanner(Scenario scenario, ViewForecast views, long beginMs) {
    this.views = views;
    this.beginMs = beginMs;
    double turnsMs = (double) scenario.terminals().size() * scenario.timing().slotMs();

    usesRadioLink = scenario.usesRadioLink();
    spreadMs =
        usesRadioLink
            ? (double)
                Math.min(LONGEST_RADIO_SPREAD_MS, RADIO_TURN_MS * scenario.terminals().size())
            : turnsMs / scenario.run().nSic() / LOAD;
  }

  /** Returns the planner for a run whose slot 0 is this slot on the wire. */
  public static AppointmentPlanner of(Scenario scenario, Contacts contacts, long wireSlot) {
    int slotMs = scenario.timing().slotMs();
    return new AppointmentPlanner(scenario, contacts.views(slotMs), wireSlot * slotMs);
  }

  /** Returns what a terminal needs to know at this time in order to sleep. */
  public SleepState plan(int terminal, long nowMs) {
    long fromMs = nowMs - beginMs;
    long endMs = fromMs + horizonMs();
    List<ViewWindow> windows = windows(terminal, fromMs, endMs, MOST_IN_A_ROW);
    long completeUntilMs = endMs;
    if (windows.size() == MOST_IN_A_ROW) {
      completeUntilMs = windows.get(MOST_IN_A_ROW - 1).untilMs();
      addFallbacks(windows, terminal, endMs);
    }
    return SleepState.of(
        nowMs / 1000,
        secondFrom(beginMs + completeUntilMs),
        windows.stream()
            .map(window -> appointment(terminal, window, window.fromMs() == fromMs))
            .toList());
  }

  /**
   * Returns how far ahead the appointments reach. That is less only for a very large constellation.
   */
  public long horizonMs() {
    return views.horizonMs();
  }

  /** Returns which satellite of a constellation serves a terminal at a time, or 0 if none does. */
  int satelliteAt(int terminal, long ms) {
    return views
        .next(terminal, ms - beginMs, ms - beginMs + 1)
        .map(ViewWindow::satellite)
        .orElse(0);
  }

  /** Tells whether an agent that calls at this time is keeping to the right appointments. */
  boolean isExpected(int terminal, long nowMs) {
    return views.next(terminal, nowMs - beginMs - 2000, nowMs - beginMs + 2000).isPresent();
  }

  /**
   * Returns the first appointment at which a terminal is still to wake, if there is one within the
   * horizon.
   */
  public Optional<Appointment> next(int terminal, long nowMs) {
    // The time to wake counts from the rise, so the search begins before the pass that is under
    // way.
    long fromMs = nowMs - beginMs - LOOK_BACK_MS;
    long endMs = nowMs - beginMs + horizonMs();
    return Stream.iterate(
            views.next(terminal, fromMs, endMs),
            Optional::isPresent,
            last ->
                last.filter(window -> window.untilMs() < endMs)
                    .flatMap(window -> views.next(terminal, window.untilMs(), endMs)))
        .flatMap(Optional::stream)
        .map(window -> appointment(terminal, window, window.fromMs() == fromMs))
        .filter(appointment -> appointment.wakeS() * 1000 >= nowMs)
        .findFirst();
  }

  /** Returns when a terminal is next in view of a satellite, which is now if it is in view. */
  public Optional<Instant> nextRise(int terminal, long nowMs) {
    return views
        .next(terminal, nowMs - beginMs, nowMs - beginMs + horizonMs())
        .map(window -> Instant.ofEpochMilli(beginMs + window.fromMs()));
  }

  /** Lets go of the positions that {@link #next} no longer needs. */
  public void forgetPast(long nowMs) {
    views.prepare(nowMs - beginMs - LOOK_BACK_MS, nowMs - beginMs);
  }

  /** Does the slow work for the plans that are made in a time. */
  void prepare(long fromMs, long untilMs) {
    views.prepare(fromMs - beginMs, untilMs - beginMs + horizonMs());
  }

  private List<ViewWindow> windows(int terminal, long fromMs, long endMs, int most) {
    List<ViewWindow> windows = new ArrayList<>();
    for (long ms = fromMs; ms < endMs && windows.size() < most; ) {
      Optional<ViewWindow> next = views.next(terminal, ms, endMs);
      next.ifPresent(windows::add);
      ms = next.map(ViewWindow::untilMs).orElse(endMs);
    }
    return windows;
  }

  private void addFallbacks(List<ViewWindow> windows, int terminal, long endMs) {
    while (true) {
      long fromMs = windows.get(windows.size() - 1).untilMs() + FALLBACK_PERIOD_MS;
      List<ViewWindow> choices = windows(terminal, fromMs, endMs, FALLBACK_CHOICES);
      if (choices.isEmpty()) {
        return;
      }
      windows.add(Collections.max(choices, Comparator.comparingLong(ViewWindow::lengthMs)));
    }
  }

  private Appointment appointment(int terminal, ViewWindow window, boolean isUnderWay) {
    long riseMs = beginMs + window.fromMs();
    // The turns move on every hour, so that no terminal is always the last.
    long hour = riseMs / 3_600_000;
    double turn = (double) (terminal + hour) * GOLDEN_RATIO % 1;
    long waitMs = isUnderWay ? 0 : Math.min(MOST_WAIT_AFTER_RISE_MS, window.lengthMs() / 10);
    double widthMs =
        Math.min(spreadMs, (usesRadioLink ? RADIO_SPREAD : 0.5) * (double) window.lengthMs());
    long wakeMs = riseMs + waitMs + (long) (turn * widthMs);
    return new Appointment(
        isUnderWay ? riseMs / 1000 : secondFrom(riseMs),
        secondFrom(wakeMs),
        secondFrom(beginMs + window.untilMs()),
        window.satellite(),
        usesRadioLink ? views.carrierHz(window.satellite()) : 0);
  }

  private static long secondFrom(long ms) {
    return (ms + 999) / 1000;
  }
}
