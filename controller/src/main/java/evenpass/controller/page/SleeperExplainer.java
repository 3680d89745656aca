package evenpass.controller.page;

import evenpass.common.wire.Obstacle;
import evenpass.controller.session.TerminalFacts;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Explains a terminal that is asleep. Its calls last only seconds, so what went wrong in the last
 * one is shown until the next.
 */
final class SleeperExplainer {
  private final FleetSnapshot snapshot;
  private final int index;
  private final TerminalFacts.@Nullable LastContact contact;
  private final RecentBursts.BurstHistory history;

  SleeperExplainer(FleetSnapshot snapshot, int index) {
    this.snapshot = snapshot;
    this.index = index;
    TerminalFacts facts = snapshot.terminals().get(index);
    contact = facts.contact();
    history = snapshot.bursts().history(facts.terminal().id());
  }

  Explanation explain() {
    return Optional.ofNullable(contact)
        .flatMap(this::troubleIn)
        .orElseGet(() -> new Explanation(TerminalState.ASLEEP, this::sleepSentence));
  }

  private Optional<Explanation> troubleIn(TerminalFacts.LastContact last) {
    if (last.extended().isClockUndecided()) {
      return notServed(TerminalState.CONNECTING, Explainer.CLOCK_UNDECIDED);
    }
    return switch (last.extended().status().state()) {
      case RADIO -> notServed(TerminalState.RADIO, "its radio failed");
      case CLOCK -> notServed(TerminalState.CLOCK, "its clock was off");
      case REFUSED ->
          notServed(
              TerminalState.REFUSED,
              "its agent is set to another beam or a second agent has its id");
      case READY, CONNECTING, LEAVING -> troubleWhileReady(last);
    };
  }

  private Optional<Explanation> troubleWhileReady(TerminalFacts.LastContact last) {
    if (last.extended().queue() != null && !snapshot.takesMessages()) {
      return Optional.of(Explainer.BLOCKED);
    }
    boolean wasLeftWaiting =
        !Objects.equals(last.extended().status().backlogBits(), 0L)
            && history.lastGrantMs() < last.arrivedMs() - RecentBursts.BurstHistory.SAME_PASS_MS;
    Obstacle obstacle = wasLeftWaiting ? last.obstacle() : Obstacle.NONE;
    return switch (obstacle) {
      case TOO_WEAK -> notServed(TerminalState.WEAK, obstacle.clause());
      case SUSPENDED -> notServed(TerminalState.SUSPENDED, obstacle.clause());
      case NO_ENERGY -> notServed(TerminalState.EXHAUSTED, obstacle.clause());
      case NO_DEMAND -> notServed(TerminalState.SATISFIED, obstacle.clause());
      case NONE, OUT_OF_VIEW, NOT_STARTED -> lostBursts();
    };
  }

  private Optional<Explanation> lostBursts() {
    return snapshot
        .bursts()
        .describeFailure(snapshot.terminals().get(index).terminal().id())
        .map(
            failure ->
                new Explanation(TerminalState.FAILING, "It is asleep, and " + failure + "."));
  }

  private static Optional<Explanation> notServed(TerminalState state, String reason) {
    return Optional.of(
        new Explanation(
            state, "It is asleep, and was not served in its last call, because " + reason + "."));
  }

  private String sleepSentence() {
    return (contact == null
            ? "It has not called since the controller started, and is taken to be asleep"
            : "It is asleep")
        + snapshot
            .nextAppointment(index)
            .map(
                time ->
                    " until "
                        + Explainer.time(time.toEpochMilli())
                        + " at least, unless it has something urgent")
            .orElse(" until it is in view and has something to send")
        + ".";
  }
}
