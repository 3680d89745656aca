package evenpass.controller.session;

import evenpass.common.message.Reply;
import evenpass.common.message.TerminalStatus;
import evenpass.common.wire.Appointment;
import evenpass.common.wire.ExtendedReply;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.Sleep;
import evenpass.common.wire.SleepState;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.ForwardingHandler;
import evenpass.controller.link.ForwardingLink;
import evenpass.controller.scenario.Scenario;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A link that adds appointments to the replies for sleeping agents. An agent gets them when it
 * asks, when it calls from out of view, and at its first call since the orbit was loaded.
 */
public final class AppointmentLink extends ForwardingLink {

  private final Executor background;
  private volatile @Nullable LoadedOrbit loaded;

  public AppointmentLink(FleetLink link, Executor background) {
    super(link);
    this.background = background;
  }

  /** Makes appointments by this planner from now on. */
  public void load(Scenario scenario, AppointmentPlanner planner) {
    loaded = new LoadedOrbit(scenario, planner);
  }

  @Override
  public void open(StatusHandler handler) throws IOException {
    super.open(
        new ForwardingHandler(handler) {
          @Override
          public Optional<ExtendedReply> take(String terminal, ExtendedStatus status) {
            Optional<ExtendedReply> reply = super.take(terminal, status);
            return status.sleep() == Sleep.NEVER
                ? reply
                : reply.map(plain -> withAppointments(terminal, status, plain));
          }
        });
  }

  private ExtendedReply withAppointments(
      String terminal, ExtendedStatus status, ExtendedReply reply) {
    LoadedOrbit current = loaded;
    if (current == null
        || reply.reply().verdict() != Reply.Verdict.ACCEPTED
        || status.status().state() == TerminalStatus.State.LEAVING) {
      return reply;
    }
    return reply.withAppointments(current.appointments(terminal, status, reply.reply().sentMs()));
  }

  /** All that depends on the roster and the orbit. */
  private final class LoadedOrbit {
    private final Map<String, Integer> indices;
    private final AppointmentPlanner planner;

    /**
     * How much further than needed the forecast is worked out, so that this is rarely waited for.
     */
    private final long reserveMs;

    private final int satellite;

    /**
     * Those that were sent appointments, and those of them that have since shown that a reply
     * arrived.
     */
    private final Set<String> offered = ConcurrentHashMap.newKeySet();

    private final Set<String> informed = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean isPreparing = new AtomicBoolean();
    private volatile long preparedAtMs = Long.MIN_VALUE / 2;

    LoadedOrbit(Scenario scenario, AppointmentPlanner planner) {
      indices = scenario.indices();
      satellite = scenario.member().map(member -> member.satellite().number()).orElse(0);
      this.planner = planner;
      reserveMs = planner.horizonMs() / 4;
    }

    List<Appointment> appointments(String terminal, ExtendedStatus status, long nowMs) {
      Integer index = indices.get(terminal);
      if (index == null || !isPrepared(nowMs)) {
        return List.of();
      }
      int serving = planner.satelliteAt(index, nowMs);
      if (serving != 0 && serving != satellite) {
        return List.of();
      }
      if (!offered.add(terminal) && status.status().state() == TerminalStatus.State.READY) {
        informed.add(terminal);
      }
      boolean areDue =
          !informed.contains(terminal)
              || status.sleep() == Sleep.ASKS
              || !planner.isExpected(index, nowMs);
      if (!areDue) {
        return List.of();
      }
      SleepState plan = planner.plan(index, nowMs);
      // A last one of no length tells the agent until when the list has every pass.
      long endS = plan.validUntilS();
      return Stream.concat(
              plan.appointments().stream(), Stream.of(new Appointment(endS, endS, endS)))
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
}
