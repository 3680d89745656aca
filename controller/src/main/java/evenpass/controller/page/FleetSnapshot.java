package evenpass.controller.page;

import static java.util.Objects.requireNonNull;

import evenpass.common.message.ControllerStatus;
import evenpass.common.wire.Appointment;
import evenpass.common.wire.Sleep;
import evenpass.controller.dispatch.MissedLimit;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.session.AppointmentPlanner;
import evenpass.controller.session.TerminalFacts;
import evenpass.controller.visibility.Contacts;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A controller and its terminals at one moment. Any thread may read it.
 *
 * @param terminals in the order of the roster
 * @param keys null where there are none
 * @param position null until the run has begun
 */
public record FleetSnapshot(
    long timeMs,
    Scenario scenario,
    ControllerStatus status,
    List<MissedLimit> missedLimits,
    List<TerminalFacts> terminals,
    RecentBursts bursts,
    @Nullable FleetKeys keys,
    boolean takesMessages,
    @Nullable RunPosition position) {
  /** A flight knows this many contacts and gaps ahead, so asking for them starts no search. */
  private static final int SEGMENTS_AHEAD = 4;

  /** Where the run is in its contacts. */
  record RunPosition(
      Contacts contacts, long slot, long firstWireSlot, AppointmentPlanner planner) {}

  public OptionalInt indexOf(String id) {
    return IntStream.range(0, terminals.size()).filter(t -> id(t).equals(id)).findFirst();
  }

  String id(int terminal) {
    return terminals.get(terminal).terminal().id();
  }

  public Explanation explain(int terminal) {
    return new Explainer(this, terminal).explain();
  }

  /** Tells whether the controller has had a status from a terminal since it started. */
  public boolean hasHeard(int terminal) {
    return terminals.get(terminal).contact() != null;
  }

  Optional<Contacts.Segment> currentContact() {
    return position == null || position.slot() >= position.contacts().endSlot()
        ? Optional.empty()
        : Optional.of(position.contacts().at(position.slot())).filter(segment -> !segment.isGap());
  }

  Optional<Contacts.Segment> nextContact() {
    if (position == null) {
      return Optional.empty();
    }
    Contacts contacts = position.contacts();
    Contacts.Segment segment = contacts.at(position.slot());
    for (int i = 0; i < SEGMENTS_AHEAD && segment.endSlot() < contacts.endSlot(); i++) {
      segment = contacts.at(segment.endSlot());
      if (!segment.isGap()) {
        return Optional.of(segment);
      }
    }
    return Optional.empty();
  }

  /** Returns when a slot of the run begins. */
  Instant time(long slot) {
    return Instant.ofEpochMilli(
        (requireNonNull(position).firstWireSlot() + slot) * scenario.timing().slotMs());
  }

  Optional<Instant> nextRise(int terminal) {
    return position == null
        ? Optional.empty()
        : position.planner().nextRise(terminal, timeMs).filter(this::isBeforeEnd);
  }

  /** Only a terminal that sleeps has appointments. */
  Optional<Instant> nextAppointment(int terminal) {
    if (position == null || !sleeps(terminal)) {
      return Optional.empty();
    }
    Optional<Appointment> next = position.planner().next(terminal, timeMs);
    return next.map(found -> Instant.ofEpochSecond(found.wakeS())).filter(this::isBeforeEnd);
  }

  boolean hasEnd() {
    return position != null && position.contacts().endSlot() != Contacts.ENDLESS;
  }

  private boolean isBeforeEnd(Instant time) {
    return !hasEnd() || time.isBefore(time(requireNonNull(position).contacts().endSlot()));
  }

  /** Tells whether a terminal sleeps, by its last status or, if it has sent none, by the roster. */
  boolean sleeps(int terminal) {
    TerminalFacts.LastContact contact = terminals.get(terminal).contact();
    return contact == null
        ? terminals.get(terminal).terminal().sleeps()
        : contact.extended().sleep() != Sleep.NEVER;
  }

  /**
   * Tells whether a terminal is granted although it is not in touch. The radio link does that for
   * one that never sleeps, unless it has stated a backlog.
   */
  boolean isGrantedUnasked(int terminal) {
    TerminalFacts.LastContact contact = terminals.get(terminal).contact();
    return scenario.usesRadioLink()
        && !sleeps(terminal)
        && (contact == null
            || (!contact.isCurrent() && contact.extended().status().backlogBits() == null));
  }

  /**
   * Tells whether a terminal on the radio link had nothing left after its last burst. It then sends
   * neither a goodbye nor routine statuses.
   */
  boolean hasNoCauseToCall(int terminal) {
    TerminalFacts.LastContact contact = terminals.get(terminal).contact();
    if (!scenario.usesRadioLink() || contact == null) {
      return false;
    }
    // The backlog leaves out what has been granted, which may be yet to come.
    RecentBursts.BurstHistory history = bursts.history(id(terminal));
    return Objects.equals(contact.extended().status().backlogBits(), 0L)
        && (history.lastGrantMs() <= history.lastDecodedMs() || !contact.isCurrent())
        && timeMs - contact.arrivedMs() < Explainer.LONGEST_SLEEP_MS;
  }

  /** Tells whether a terminal has a queue of messages, which the controller can't take. */
  boolean isBlocked(TerminalFacts facts) {
    TerminalFacts.LastContact contact = facts.contact();
    return contact != null && contact.extended().queue() != null && !takesMessages;
  }

  /** Drops the satellite's past positions. They would pile up while a page is open for months. */
  void forgetPast() {
    if (position != null) {
      position.planner().forgetPast(timeMs);
    }
  }
}
