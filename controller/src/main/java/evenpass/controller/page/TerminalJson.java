package evenpass.controller.page;

import evenpass.common.budget.Decibels;
import evenpass.common.geometry.Place;
import evenpass.common.message.TerminalStatus;
import evenpass.common.wire.Sleep;
import evenpass.controller.session.TerminalFacts;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One terminal. What is unknown or has no limit is null. docs/page.md describes the fields. */
record TerminalJson(
    String id,
    String state,
    String why,
    @Nullable Double lat,
    @Nullable Double lon,
    boolean inView,
    @Nullable Double snrDb,
    @Nullable Double rateBps,
    @Nullable Long backlogBits,
    boolean backlogUnlimited,
    @Nullable Double energyJ,
    @Nullable Double energyLeftJ,
    @Nullable Instant lastContact,
    @Nullable Instant lastGrant,
    @Nullable Instant lastDecoded,
    @Nullable Instant nextAppointment) {

  static TerminalJson of(FleetSnapshot snapshot, int index) {
    TerminalFacts facts = snapshot.terminals().get(index);
    Explanation explanation = snapshot.explain(index);
    Optional<TerminalFacts.LastContact> contact = Optional.ofNullable(facts.contact());
    RecentBursts.BurstHistory history = snapshot.bursts().history(facts.terminal().id());
    Place place = facts.terminal().place();
    return new TerminalJson(
        facts.terminal().id(),
        explanation.state().word(),
        explanation.why(),
        place == null ? null : rounded(place.latDeg()),
        place == null ? null : rounded(place.lonDeg()),
        facts.snr() > 0,
        rounded(Decibels.fromRatio(facts.snr())),
        rounded(facts.rateBps()),
        contact.map(last -> last.extended().status().backlogBits()).orElse(null),
        contact.filter(TerminalJson::alwaysHasData).isPresent(),
        rounded(history.energyJ()),
        rounded(facts.energyLeftJ()),
        contact.map(last -> time(last.arrivedMs())).orElse(null),
        time(history.lastGrantMs()),
        time(history.lastDecodedMs()),
        snapshot.nextAppointment(index).orElse(null));
  }

  /**
   * A status with no backlog usually means an unlimited one. But the backlog is also missing while
   * the radio isn't open, and from the goodbye that a broker sends for an agent.
   */
  private static boolean alwaysHasData(TerminalFacts.LastContact last) {
    TerminalStatus status = last.extended().status();
    return status.backlogBits() == null
        && (status.state() == TerminalStatus.State.READY
            || (status.state() == TerminalStatus.State.LEAVING
                && last.extended().sleep() != Sleep.NEVER));
  }

  /** Rounds to seven significant digits. */
  private static @Nullable Double rounded(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value, MathContext.DECIMAL32).doubleValue()
        : null;
  }

  private static @Nullable Instant time(long ms) {
    return ms == RecentBursts.NEVER ? null : Instant.ofEpochMilli(ms);
  }
}
