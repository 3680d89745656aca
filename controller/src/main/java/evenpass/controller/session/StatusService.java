package evenpass.controller.session;

import evenpass.common.error.WarningLog;
import evenpass.common.message.ControllerStatus;
import evenpass.common.message.GrantMessage;
import evenpass.common.message.Reply;
import evenpass.common.message.TerminalStatus;
import evenpass.common.time.Loop;
import evenpass.common.wire.ExtendedReply;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.Obstacle;
import evenpass.common.wire.QueueStatus;
import evenpass.controller.fleet.AgentStatus;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.inbox.MessageIntake;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.StatusResult;
import evenpass.controller.link.StatusResult.Answer;
import evenpass.controller.link.StatusResult.NoAnswer;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.scenario.Scenario;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers the agents' statuses, at once and on the link's threads. What a status says reaches the
 * slot thread through the {@link PresenceTracker}.
 */
final class StatusService implements FleetLink.StatusHandler {
  private static final Logger LOG = LoggerFactory.getLogger(StatusService.class);

  /** An agent whose clock is a little ahead calls this much before its handover. */
  private static final int EARLY_CALL_MS = 1000;

  private final Scenario scenario;
  private final Fleet fleet;
  private final PresenceTracker presence;
  private final GrantPublisher grants;
  private final Supplier<ControllerStatus> ownStatus;
  private final @Nullable KeyRing keys;
  private final @Nullable MessageIntake intake;
  private final Loop clock;
  private final WarningLog strangerWarnings;
  private final WarningLog rosterWarnings;

  /** It is null until the run has begun. */
  private volatile @Nullable Appointments appointments;

  StatusService(
      Scenario scenario,
      ControllerParts parts,
      Fleet fleet,
      PresenceTracker presence,
      GrantPublisher grants,
      Supplier<ControllerStatus> ownStatus) {
    this.scenario = scenario;
    this.fleet = fleet;
    this.presence = presence;
    this.grants = grants;
    this.ownStatus = ownStatus;
    keys = parts.link().keys();
    intake = parts.intake();
    clock = parts.loop();
    strangerWarnings = new WarningLog(LOG::warn, clock::steadyMs);
    rosterWarnings = WarningLog.forRoster(LOG::warn, clock::steadyMs);
    if (keys != null) {
      // A revoked terminal loses its share at once, even while a broker still lets it in.
      keys.onWithdrawal(ids -> ids.forEach(this::dismiss));
    }
  }

  void setAppointments(Appointments next) {
    appointments = next;
  }

  /** Handles a status in five steps: admit, record, receipt, appointments and handover. */
  @Override
  public StatusResult take(String id, ExtendedStatus status) {
    TerminalContext terminal = fleet.find(id);
    if (!hasKey(id)) {
      (terminal == null ? strangerWarnings : rosterWarnings)
          .warnAbout(id, "ignored a terminal that has no key in force", "");
      return NoAnswer.NO_KEY;
    }
    if (terminal == null) {
      strangerWarnings.warnAbout(id, "refused a terminal that is not in the roster", "");
      return handOver(id, reply(status, Reply.Verdict.UNKNOWN));
    }
    return switch (record(terminal, status)) {
      case TOO_SOON -> NoAnswer.TOO_SOON;
      case GOODBYE -> NoAnswer.AGENT_GONE;
      case DUPLICATE -> {
        rosterWarnings.warnAbout(id, "two agents use one id", "the later one is served");
        yield handOver(id, reply(status, Reply.Verdict.DUPLICATE));
      }
      case RECORDED, OUTDATED -> {
        Obstacle obstacle = terminal.agent().obstacle(status.status().session());
        ExtendedReply reply = reply(status, Reply.Verdict.ACCEPTED).withObstacle(obstacle);
        reply = addReceipt(id, status, reply);
        reply = addAppointments(id, status, reply);
        yield handOver(id, reply);
      }
    };
  }

  @Override
  public boolean knows(String id) {
    return hasKey(id) && fleet.find(id) != null;
  }

  @Override
  public void dismiss(String id) {
    TerminalContext terminal = fleet.find(id);
    if (terminal != null) {
      terminal.agent().dismiss();
      presence.noteChange(terminal);
    }
  }

  @Override
  public GrantMessage noGrants(String id) {
    return grants.noGrants(id);
  }

  @Override
  public ControllerStatus status() {
    return ownStatus.get();
  }

  private boolean hasKey(String id) {
    return keys == null || keys.keys().admits(id);
  }

  private AgentStatus.Disposition record(TerminalContext terminal, ExtendedStatus status) {
    AgentStatus.Disposition disposition =
        terminal.agent().record(status, clock.steadyMs(), clock.wallMs());
    // A key that was withdrawn a moment ago has dismissed the terminal, and this must not undo
    // that.
    if (!hasKey(terminal.id())) {
      terminal.agent().dismiss();
    }
    presence.noteChange(terminal);
    return disposition;
  }

  private ExtendedReply reply(ExtendedStatus extended, Reply.Verdict verdict) {
    TerminalStatus status = extended.status();
    return new ExtendedReply(
            new Reply(scenario.beam(), status.session(), status.sentMs(), clock.wallMs(), verdict))
        .withRates(scenario.consumption().controlRates());
  }

  private ExtendedReply addReceipt(String id, ExtendedStatus status, ExtendedReply reply) {
    QueueStatus queue = status.queue();
    return intake == null || queue == null ? reply : reply.withReceipt(intake.receipt(id, queue));
  }

  private ExtendedReply addAppointments(String id, ExtendedStatus status, ExtendedReply reply) {
    Appointments current = appointments;
    return current == null
        ? reply
        : reply.withAppointments(current.due(id, status, reply.reply().sentMs()));
  }

  /**
   * A satellite of a constellation records every status, so that it knows a terminal by the time
   * that it takes it over. It answers only while no other satellite serves that terminal, except on
   * the radio link, where no other has heard it.
   */
  private StatusResult handOver(String id, ExtendedReply reply) {
    Appointments current = appointments;
    int own = scenario.satelliteNumber();
    if (current == null || own == 0) {
      return new Answer(reply);
    }
    long nowMs = reply.reply().sentMs();
    int serving = current.satelliteAt(id, nowMs);
    boolean isOthers =
        serving != 0 && serving != own && current.satelliteAt(id, nowMs + EARLY_CALL_MS) != own;
    if (isOthers && !scenario.usesRadioLink()) {
      return NoAnswer.OTHER_SATELLITE;
    }
    // The obstacle is from the previous status, when the terminal was still another satellite's.
    boolean isOutdated = serving != 0 && reply.obstacle() == Obstacle.OUT_OF_VIEW;
    return new Answer(
        reply.withSatellite(own).withObstacle(isOutdated ? Obstacle.NONE : reply.obstacle()));
  }
}
