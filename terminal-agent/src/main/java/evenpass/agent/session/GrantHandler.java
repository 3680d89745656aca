package evenpass.agent.session;

import evenpass.agent.radio.Burst;
import evenpass.common.message.GrantMessage;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.wire.ExtendedGrants;
import evenpass.common.wire.WireCodec;
import java.util.ArrayList;
import java.util.List;

/** Takes a message of grants through its checks, and has the radio armed with those that pass. */
final class GrantHandler {
  private static final int MAX_HELD_MESSAGES = 16;

  private final AgentContext agent;
  private final GrantFilter filter;
  private final SessionPolicy policy;
  private final StatusTimer timer;
  private final Readiness readiness;
  private final Uplink uplink;

  /** Grants that wait for the next reply to show whether the clock is still right. */
  private final List<ExtendedGrants> held = new ArrayList<>();

  GrantHandler(
      AgentContext agent,
      SessionPolicy policy,
      StatusTimer timer,
      Readiness readiness,
      Uplink uplink) {
    this.agent = agent;
    this.policy = policy;
    this.timer = timer;
    this.readiness = readiness;
    this.uplink = uplink;
    filter = agent.filter();
  }

  void handle(byte[] bytes) {
    ExtendedGrants grants;
    try {
      grants = WireCodec.decodeGrants(bytes);
    } catch (MalformedMessageException e) {
      filter.countDropped(1);
      agent.warnings().warn("dropped a malformed message", e);
      return;
    }
    GrantMessage message = grants.message();
    if (!filter.isForThisSession(message)) {
      filter.countDropped(message.grants().size());
      return;
    }
    if (grants.receipt() != null) {
      uplink.takeBurstReceipt(grants.receipt(), message.sentMs());
    }
    readiness.checkSendingTime(message.sentMs());
    if (readiness.isReady() && readiness.mayHaveDrifted(message.sentMs(), bytes.length)) {
      hold(grants);
    } else {
      arm(grants);
    }
  }

  void armHeldGrants() {
    held.forEach(this::arm);
    held.clear();
  }

  void dropHeldGrants() {
    held.clear();
  }

  private void hold(ExtendedGrants grants) {
    timer.hurry();
    if (held.size() < MAX_HELD_MESSAGES) {
      held.add(grants);
    } else {
      filter.countDropped(grants.message().grants().size());
    }
  }

  private void arm(ExtendedGrants grants) {
    GrantMessage message = grants.message();
    if (!readiness.isReady()) {
      filter.countDropped(message.grants().size());
      return;
    }
    List<Burst> bursts = filter.admit(message, agent.loop().wallMs());
    uplink.send(bursts, message.slotMs(), grants.carrierHz());
    if (!bursts.isEmpty()) {
      policy.onBursts(bursts.size());
      if (policy.mayPostponeStatus(timer.intervalMs())) {
        timer.postpone(agent.loop().steadyMs());
      }
    }
  }
}
