package evenpass.controller.page;

import evenpass.common.error.Text;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.controller.session.TerminalFacts;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What can be wrong with a terminal so that its data doesn't arrive. A terminal's state changes
 * when the pass ends, but a problem is still listed in the gap that follows.
 */
enum TerminalProblem {
  UNREPORTED("The modem has reported nothing of the last bursts of %s."),
  LOST("The last bursts of %s were not decoded."),
  UNHEARD("Nothing was heard from %s in the last slots granted."),
  UNREADABLE("The bytes in the last bursts of %s were damaged, or made with another key."),
  SUSPENDED("The bursts of %s are not heard, so only probes are granted."),
  BLOCKED("No messages are taken from %s."),
  ABSENT("No status has come from %s, although one is due."),
  CONNECTING("Calls come from %s, but never get as far as being ready."),
  RADIO("The radio of %s has failed."),
  CLOCK("The clock of %s is off."),
  REFUSED("The agent of %s is refused."),
  NO_KEY("There is no key for %s."),
  WEAK("Nothing has arrived from %s, whose signal is too weak for the whole pass."),
  STARVED("Nothing has arrived from %s in half an hour in view with data."),
  ABOVE_CAP("The bursts of %s keep arriving above their cap.");

  private static final int MAX_NAMED = 10;

  /** An agent may need this long in view to get in touch. */
  private static final double GRACE_S = 15;

  private static final double STARVED_S = 1800;

  private final String format;

  TerminalProblem(String format) {
    this.format = format;
  }

  /** Returns a sentence for each problem that some terminal has, with the terminals' ids. */
  static List<String> sentences(FleetSnapshot snapshot) {
    Map<TerminalProblem, List<String>> ids = new EnumMap<>(TerminalProblem.class);
    for (int terminal = 0; terminal < snapshot.terminals().size(); terminal++) {
      TerminalProblem problem = of(snapshot, terminal);
      if (problem != null) {
        ids.computeIfAbsent(problem, any -> new ArrayList<>()).add(snapshot.id(terminal));
      }
    }
    return ids.entrySet().stream()
        .map(entry -> entry.getKey().format.formatted(names(entry.getValue())))
        .toList();
  }

  private static @Nullable TerminalProblem of(FleetSnapshot snapshot, int terminal) {
    TerminalFacts facts = snapshot.terminals().get(terminal);
    boolean sleeps = snapshot.sleeps(terminal);
    boolean isMissed =
        !sleeps && !snapshot.hasNoCauseToCall(terminal) && facts.absentS() >= GRACE_S;
    FleetKeys keys = snapshot.keys();
    return switch (snapshot.explain(terminal).state()) {
      case PAUSED -> null;
      case UNAUTHORIZED ->
          keys != null && keys.revoked().contains(snapshot.id(terminal)) ? null : NO_KEY;
      case RADIO -> RADIO;
      case CLOCK -> CLOCK;
      case REFUSED -> REFUSED;
      case BLOCKED -> BLOCKED;
      case SUSPENDED -> SUSPENDED;
      case FAILING -> snapshot.bursts().failure(snapshot.id(terminal)).orElse(null);
      case CONNECTING -> isMissed ? CONNECTING : null;
      case ABSENT, STOPPED -> isMissed || sleeps ? ABSENT : unheard(snapshot, terminal);
      case WEAK ->
          facts.rateBps() == 0
                  && (facts.staysWeak() ? facts.wantedBits() > 0 : sleeps && !facts.isInTouch())
              ? WEAK
              : earlierProblem(snapshot, facts);
      case SERVED, WAITING, IDLE, SATISFIED, EXHAUSTED, THROTTLED, ASLEEP, INVISIBLE, ELSEWHERE ->
          isMissed ? ABSENT : earlierProblem(snapshot, facts);
    };
  }

  /**
   * A terminal that is granted unasked misses no status, so only its slots show that it is gone.
   */
  private static @Nullable TerminalProblem unheard(FleetSnapshot snapshot, int terminal) {
    return snapshot
        .bursts()
        .failure(snapshot.id(terminal))
        .filter(failure -> failure == UNHEARD)
        .orElse(null);
  }

  /** Returns a problem that earlier bursts or statuses show, and the present state doesn't. */
  private static @Nullable TerminalProblem earlierProblem(
      FleetSnapshot snapshot, TerminalFacts facts) {
    RecentBursts.BurstHistory history = snapshot.bursts().history(facts.terminal().id());
    if (snapshot.isBlocked(facts)) {
      return BLOCKED;
    }
    if (snapshot.bursts().isModemSilentSince(history)) {
      return UNREPORTED;
    }
    if (facts.wantedBits() > 0) {
      TerminalProblem failure = snapshot.bursts().failure(facts.terminal().id()).orElse(null);
      if (failure == UNREADABLE || (failure != null && history.decodedNothingInLastPass())) {
        return failure;
      }
      // An energy limit or a duty cycle makes a terminal wait on purpose.
      TerminalFacts.LastContact last = facts.contact();
      boolean hasDutyCycle =
          facts.terminal().licence().limitsAirtime()
              || (last != null && last.extended().airtimeLeftMs() != null);
      if (facts.waitS() >= STARVED_S && !hasDutyCycle && Double.isInfinite(facts.energyLeftJ())) {
        return STARVED;
      }
    }
    return facts.ignoresCap() ? ABOVE_CAP : null;
  }

  private static String names(List<String> ids) {
    String named = ids.stream().limit(MAX_NAMED).map(Text::quote).collect(Collectors.joining(", "));
    return ids.size() <= MAX_NAMED ? named : named + " and " + (ids.size() - MAX_NAMED) + " more";
  }
}
