package evenpass.agent.session;

import evenpass.agent.link.radio.HeardBeacon;
import evenpass.agent.radio.Burst;
import evenpass.agent.transmit.Bursts;
import evenpass.agent.transmit.Transmitter;
import evenpass.common.message.Grant;
import evenpass.common.message.GrantMessage;
import evenpass.common.message.TerminalStatus;
import evenpass.common.message.TerminalStatus.State;
import evenpass.common.radiolink.Beacon;
import evenpass.common.radiolink.StatusBurst;
import evenpass.common.radiolink.TerminalIdentity;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.QueueStatus;
import evenpass.common.wire.Sleep;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Fills and arms the bursts of the radio link, each with the status and then what data fits. Open
 * ones pass the same {@link GrantFilter} as granted ones.
 */
final class StatusBurstSender {
  /**
   * A terminal that never sleeps, or always has data, may wait for most of a pass to be granted.
   */
  static final int LONG_INTERVAL_MS = 600_000;

  /** The controller counts a sleeper as gone after 3.5 of these, just before it gives up. */
  private static final int SLEEPER_INTERVAL_MS = 5000;

  /** The numbers in a status may have grown by this many bytes once the burst is filled. */
  private static final int SPARE_BYTES = 3;

  private final AgentContext agent;
  private final TerminalIdentity identity;
  private final SessionPolicy policy;
  private final Uplink uplink;
  private final Transmitter transmitter;
  private long armedUntilMs;
  private int intervalMs;

  StatusBurstSender(
      AgentContext agent, TerminalIdentity identity, SessionPolicy policy, Uplink uplink) {
    this.agent = agent;
    this.identity = identity;
    this.policy = policy;
    this.uplink = uplink;
    transmitter = agent.transmitter();
    armedUntilMs = agent.loop().steadyMs();
    intervalMs = intervalFor(null);
  }

  /**
   * Returns when the last burst's slot ends, or else when the session began, by the steady clock.
   */
  long armedUntilMs() {
    return armedUntilMs;
  }

  /** Returns the size of a burst that would carry the status and all that waits. */
  long wantedBits() {
    long backlogBits = Objects.requireNonNullElse(uplink.backlogBits(), Long.MAX_VALUE / 2);
    return Math.min(backlogBits, Long.MAX_VALUE / 2) + (long) Byte.SIZE * statusBytes();
  }

  /** Arms what is granted, and tells whether the grants were within the terminal's power. */
  boolean sendGranted(List<Grant> grants, HeardBeacon heard) {
    long limitedBefore = transmitter.limitedBursts();
    Sleep sleep = policy.sleeps() ? Sleep.SLEEPS : Sleep.NEVER;
    int armed = 0;
    for (Grant grant : grants) {
      armed +=
          send(
                  heard.grant(grant.slot(), grant.capDbm(), grant.payloadBits(), grant.mode()),
                  heard,
                  () -> sleep)
              ? 1
              : 0;
    }
    if (armed > 0) {
      policy.onBursts(armed);
    }
    return transmitter.limitedBursts() == limitedBefore;
  }

  /** Arms a burst for an open slot, and tells whether it did. */
  boolean sendOpen(Grant burst, HeardBeacon heard) {
    return send(burst, heard, () -> policy.onStatus(State.READY));
  }

  private boolean send(Grant grant, HeardBeacon heard, Supplier<Sleep> sleep) {
    Beacon beacon = heard.beacon();
    long nowMs = heard.controllerMs(agent.loop().wallMs());
    GrantMessage message =
        new GrantMessage(
            agent.settings().beam(),
            agent.settings().id(),
            agent.filter().session(),
            nowMs,
            beacon.slotMs(),
            beacon.guardUs(),
            List.of(grant));
    Burst burst =
        agent.filter().admit(message, nowMs).stream()
            .findFirst()
            .map(admitted -> Bursts.moved(admitted, Duration.ofMillis(-heard.aheadMs())))
            .orElse(null);
    int roomBytes = (int) Math.min(grant.payloadBits() / Byte.SIZE, transmitter.maxPayloadBytes());
    int dataBytes = roomBytes - statusBytes();
    if (burst == null || !transmitter.allows(burst)) {
      return false;
    }
    if (dataBytes < 0) {
      agent
          .warnings()
          .warn("left out a burst that is too small for the status", roomBytes + " bytes");
      return false;
    }
    byte[] messages = uplink.fill(burst, beacon.slotMs(), dataBytes);
    long slotStartMs = grant.slot() * beacon.slotMs();
    double powerDbm =
        Math.min(
            grant.capDbm(), Objects.requireNonNullElse(transmitter.limitDbm(), grant.capDbm()));

    Long backlogBits = uplink.backlogBitsAfter((long) Byte.SIZE * dataBytes);
    intervalMs = intervalFor(backlogBits);
    ExtendedStatus status =
        status(backlogBits, burst.duration().toMillis(), sleep.get(), uplink::report);
    transmitter.setRadioClock(heard.radioAhead());
    transmitter.tune(
        beacon.satellite() == 0 || beacon.path() == null ? 0 : beacon.path().carrierHz());
    transmitter.arm(
        burst,
        new StatusBurst(status, powerDbm, messages)
            .write(identity, beacon.satellite(), beacon.run(), slotStartMs));
    transmitter.poll();
    armedUntilMs =
        Math.max(armedUntilMs, agent.loop().steadyMs() + slotStartMs + beacon.slotMs() - nowMs);
    return true;
  }

  /** Returns the most that a burst can take beside its data. */
  private int statusBytes() {
    ExtendedStatus status =
        status(uplink.backlogBits(), 0, Sleep.NEVER, any -> uplink.queueStatus());
    return new StatusBurst(status, 30, new byte[0]).write(identity, 0, 0, 0).length + SPARE_BYTES;
  }

  private ExtendedStatus status(
      @Nullable Long backlogBits,
      long burstMs,
      Sleep sleep,
      Function<TerminalStatus, @Nullable QueueStatus> queue) {
    TerminalStatus status =
        new TerminalStatus(
            agent.filter().session(),
            Math.max(0, agent.loop().wallMs()),
            intervalMs,
            State.READY,
            transmitter.limitDbm(),
            backlogBits,
            transmitter.limitedBursts(),
            agent.filter().late(),
            agent.filter().dropped());
    Long airtimeMs = transmitter.airtimeLeftMs();
    return new ExtendedStatus(
        status,
        queue.apply(status),
        sleep,
        false,
        airtimeMs == null ? null : Long.valueOf(Math.max(0, airtimeMs - burstMs)));
  }

  private int intervalFor(@Nullable Long backlogBits) {
    if (!policy.sleeps() || backlogBits == null) {
      return LONG_INTERVAL_MS;
    }
    return Sleep.isBusy(backlogBits) ? Sleep.BUSY_INTERVAL_MS : SLEEPER_INTERVAL_MS;
  }
}
