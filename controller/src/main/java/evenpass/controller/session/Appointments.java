package evenpass.controller.session;

import evenpass.common.message.TerminalStatus;
import evenpass.common.wire.Appointment;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.Sleep;
import evenpass.common.wire.SleepState;
import evenpass.controller.scenario.Scenario;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

/**
 * Decides when a sleeping agent is sent its appointments: when it asks, when it calls from out of
 * view, and over IP at its first call since the orbit was loaded. Any thread may call it.
 */
final class Appointments {
  private final AppointmentPlanner planner;
  private final Map<String, Integer> indices;
  private final int satellite;

  private final boolean usesRadioLink;
  private final Executor background;

  /** How much further than needed the forecast is worked out, so that this is rarely waited for. */
  private final long reserveMs;

  /** The agents that were sent appointments. */
  private final Set<String> offered = ConcurrentHashMap.newKeySet();

  /** Those of them that have since shown, by being ready, that a reply arrived. */
  private final Set<String> informed = ConcurrentHashMap.newKeySet();

  private final AtomicBoolean isPreparing = new AtomicBoolean();
  private volatile long preparedAtMs = Long.MIN_VALUE / 2;

  Appointments(Scenario scenario, AppointmentPlanner planner, Executor background) {
    this.planner = planner;
    this.background = background;
    indices = scenario.indices();
    satellite = scenario.satelliteNumber();
    usesRadioLink = scenario.usesRadioLink();
    reserveMs = planner.horizonMs() / 4;
  }

  /** Returns which satellite of a constellation serves a terminal at a time, or 0 if none does. */
  int satelliteAt(String terminal, long wallMs) {
    Integer index = indices.get(terminal);
    return index == null ? 0 : planner.satelliteAt(index, wallMs);
  }

  /** Returns the appointments for the reply to a status, which are none unless they are due. */
  List<Appointment> due(String terminal, ExtendedStatus status, long nowMs) {
    TerminalStatus.State state = status.status().state();
    if (status.sleep() == Sleep.NEVER || state == TerminalStatus.State.LEAVING) {
      return List.of();
    }
    Integer index = indices.get(terminal);
    if (index == null || !isPrepared(nowMs)) {
      return List.of();
    }
    int serving = planner.satelliteAt(index, nowMs);
    boolean isOthers = serving != 0 && serving != satellite;
    // On the radio link a status reaches one satellite, which must answer even for another.
    if (isOthers && !usesRadioLink) {
      return List.of();
    }
    if (!offered.add(terminal) && state == TerminalStatus.State.READY) {
      informed.add(terminal);
    }
    // There the list is also too long to send to one whose call shows that its own still holds.
    boolean isInformed = usesRadioLink ? !isOthers : informed.contains(terminal);
    if (isInformed && status.sleep() != Sleep.ASKS && planner.isExpected(index, nowMs)) {
      return List.of();
    }
    SleepState plan = planner.plan(index, nowMs);
    // A last one of no length tells the agent until when the list has every pass.
    long endS = plan.validUntilS();
    return Stream.concat(plan.appointments().stream(), Stream.of(new Appointment(endS, endS, endS)))
        .toList();
  }

  /**
   * The link's thread also sends the grants, so it must not wait while days of orbit are
   * propagated.
   */
  private boolean isPrepared(long nowMs) {
    long ageMs = nowMs - preparedAtMs;
    if ((ageMs < 0 || ageMs > reserveMs / 2) && !isPreparing.getAndSet(true)) {
      background.execute(() -> prepare(nowMs));
    }
    return ageMs >= 0 && ageMs <= reserveMs;
  }

  private void prepare(long nowMs) {
    try {
      planner.prepare(nowMs, nowMs + reserveMs);
      preparedAtMs = nowMs;
    } finally {
      isPreparing.set(false);
    }
  }
}
