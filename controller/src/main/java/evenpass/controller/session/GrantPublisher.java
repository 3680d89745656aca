package evenpass.controller.session;

import static java.util.Objects.requireNonNull;

import evenpass.common.message.Grant;
import evenpass.common.message.GrantMessage;
import evenpass.common.radiolink.Answer;
import evenpass.common.wire.ExtendedGrants;
import evenpass.common.wire.QueueStatus;
import evenpass.common.wire.Receipt;
import evenpass.controller.fleet.EnergyLedger;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.LastStatus;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.inbox.MessageIntake;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.operate.EnergyKeeper;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.Timing;
import evenpass.controller.visibility.ConstellationMember;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Sends the agents their grants, and the receipts that don't wait for their next status. */
final class GrantPublisher {
  private final Scenario scenario;
  private final Fleet fleet;
  private final ControllerParts parts;
  private final @Nullable KeyRing keys;
  private @Nullable EnergyGate energyGate;

  GrantPublisher(Scenario scenario, ControllerParts parts, Fleet fleet) {
    this.scenario = scenario;
    this.fleet = fleet;
    this.parts = parts;
    keys = parts.link().keys();
  }

  /** From now on, grants go out only once the energy that they charge has been saved. */
  void saveEnergyFirst(EnergyKeeper keeper) {
    energyGate = new EnergyGate(keeper, parts.loop(), scenario.timing());
  }

  /** Sends a frame's grants, which are by the terminals' places in the roster. */
  void publish(Map<Integer, List<Grant>> grants, List<EnergyLedger.TerminalCharge> charges) {
    List<GrantMessage> messages = new ArrayList<>();
    grants.forEach(
        (index, own) -> {
          TerminalContext terminal = fleet.terminals()[index];
          LastStatus heard = terminal.agent().applied();
          int session = heard == null ? Answer.ANY_SESSION : heard.session();
          messages.add(message(terminal.id(), session, own));
        });
    Runnable send = () -> messages.forEach(this::publish);
    if (energyGate == null || charges.isEmpty()) {
      send.run();
    } else {
      energyGate.saveThen(charges, send);
    }
  }

  /** Tells a terminal what has arrived of its messages. Any thread may call it. */
  void publishReceipt(String id) {
    MessageIntake intake = requireNonNull(parts.intake());
    GrantMessage message = noGrants(id);
    queueOf(message)
        .map(queue -> intake.receipt(id, queue))
        .ifPresent(receipt -> send(message, receipt));
  }

  /** Returns the message for a terminal that has no grants. Any thread may call it. */
  GrantMessage noGrants(String id) {
    return message(id, latestStatus(id).map(LastStatus::session).orElse(0), List.of());
  }

  private void publish(GrantMessage message) {
    MessageIntake intake = parts.intake();
    QueueStatus queue = intake == null ? null : queueOf(message).orElse(null);
    if (intake != null && queue != null) {
      for (Grant grant : message.grants()) {
        intake.expect(message.terminal(), queue, grant.slot(), message.slotMs());
      }
    }
    send(message, null);
  }

  private void send(GrantMessage message, @Nullable Receipt receipt) {
    if (keys == null || keys.keys().admits(message.terminal())) {
      long carrierHz = scenario.member().map(ConstellationMember::carrierHz).orElse(0L);
      parts.link().publish(new ExtendedGrants(message, receipt, carrierHz));
    }
  }

  private GrantMessage message(String id, int session, List<Grant> grants) {
    Timing timing = scenario.timing();
    long nowMs = parts.loop().wallMs();
    return new GrantMessage(
        scenario.beam(), id, session, nowMs, timing.slotMs(), timing.guardUs(), grants);
  }

  /** Returns the queue of the very agent that a message is meant for. */
  private Optional<QueueStatus> queueOf(GrantMessage message) {
    return latestStatus(message.terminal())
        .filter(latest -> latest.session() == message.session())
        .map(latest -> latest.extended().queue());
  }

  private Optional<LastStatus> latestStatus(String id) {
    return Optional.ofNullable(fleet.find(id)).map(terminal -> terminal.agent().latest());
  }
}
