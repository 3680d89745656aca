package evenpass.agent.transmit;

import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.agent.radio.ReceivedPacket;
import evenpass.common.burst.BurstFormat;
import evenpass.common.error.WarningLog;
import evenpass.common.time.Backoff;
import evenpass.common.time.Loop;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A radio that may fail, and that keeps the limits of its device and its licence. It throws
 * nothing: a fault disarms and closes the radio for a while.
 */
public final class Transmitter {
  private enum RadioState {
    CLOSED,
    OPENING,
    WORKING,
    ASLEEP,
    WAKING
  }

  private static final int POLL_MS = 500;

  /** New data waits for the next poll, so a radio with nothing to send is asked more often. */
  private static final int IDLE_POLL_MS = 250;

  private static final int OPENING_POLL_MS = 50;

  private static final long NOT_LISTENING = -1;

  private final Radio radio;
  private final double settingDbm;
  private final LicenceLimits licence;
  private final Loop loop;
  private final WarningLog warnings;
  private final Backoff backoff = new Backoff();
  private RadioState state = RadioState.CLOSED;
  private long retryMs = Long.MIN_VALUE;
  private boolean hasFailed;
  private @Nullable Long backlogBits;
  private double limitDbm;
  private long limitedBursts;
  private long tunedHz;
  private long listeningHz = NOT_LISTENING;
  private Duration radioAhead = Duration.ZERO;
  private int maxPayloadBytes;

  /** The length of the last burst that was asked about. The next is taken to be as long. */
  private Duration burstLength = Duration.ofMillis(1);

  /** The setting is the device's own power limit, or null if it has none. */
  public Transmitter(
      Radio radio,
      @Nullable Double settingDbm,
      LicenceSettings limits,
      Loop loop,
      WarningLog warnings) {
    this.radio = radio;
    licence = new LicenceLimits(limits, loop);
    this.settingDbm =
        Math.min(licence.maxPowerDbm(), settingDbm == null ? Double.POSITIVE_INFINITY : settingDbm);
    this.loop = loop;
    this.warnings = warnings;
    limitDbm = this.settingDbm;
  }

  public static boolean isPowerLimit(double dbm) {
    return dbm >= -60 && dbm <= 80;
  }

  public boolean works() {
    return state == RadioState.WORKING;
  }

  /** Tells whether it has ever failed. One that is still opening for the first time has not. */
  public boolean hasFailed() {
    return hasFailed;
  }

  /** Tells whether it is opening or waking, and is neither ready nor broken yet. */
  public boolean isStarting() {
    return state == RadioState.OPENING || state == RadioState.WAKING;
  }

  public boolean isIdle() {
    return backlogBits != null && backlogBits == 0;
  }

  /** Returns how soon to poll again. */
  public int pollMs() {
    if (isStarting()) {
      return OPENING_POLL_MS;
    }
    return isIdle() ? IDLE_POLL_MS : POLL_MS;
  }

  /**
   * Opens the radio if that is due, and asks for its backlog and its limit, which also shows that
   * it lives.
   */
  public void poll() {
    if (state == RadioState.WAKING) {
      attempt(this::finishWaking);
    } else if (!works() && state != RadioState.ASLEEP && loop.steadyMs() >= retryMs) {
      attempt(this::open);
    }
    ifWorking(
        () -> {
          OptionalLong bits = radio.backlogBits();
          backlogBits = bits.isPresent() ? Math.max(0, bits.getAsLong()) : null;
          updateLimit();
        });
  }

  /** Returns the backlog at the last poll, or null if the radio doesn't say. */
  public @Nullable Long backlogBits() {
    return backlogBits;
  }

  /**
   * Returns the lowest power limit of the setting, the licence and the radio, or null if none has
   * one.
   */
  public @Nullable Double limitDbm() {
    return Double.isFinite(limitDbm) ? limitDbm : null;
  }

  /** Returns how many bursts were armed below their cap. */
  public long limitedBursts() {
    return limitedBursts;
  }

  /** Returns the most bytes that a burst can be given, which is 0 if the radio carries none. */
  public int maxPayloadBytes() {
    return maxPayloadBytes;
  }

  /** Returns for how long the duty cycle still lets it send, or null if there is no such limit. */
  public @Nullable Long airtimeLeftMs() {
    return licence.limitsAirtime() ? licence.leftUs() / 1000 : null;
  }

  /**
   * Returns the earliest time of day, from now on, at which the duty cycle lets a burst of this
   * length begin. It is the largest long if the burst is longer than an hour's airtime.
   */
  public long earliestStartMs(Duration length) {
    return licence.earliestStartMs(length);
  }

  /** Returns the same for a burst like the last. */
  public long earliestStartMs() {
    return earliestStartMs(burstLength);
  }

  /** Tells whether the duty cycle leaves too little for a burst like the last. */
  public boolean isHeldBack() {
    return !licence.allowsNow(burstLength);
  }

  /** Tells whether the duty cycle allows a burst, so that it is worth filling. */
  public boolean allows(Burst burst) {
    burstLength = burst.duration();
    boolean isAllowed = licence.allows(burst);
    if (!isAllowed) {
      warnings.warn(
          "left out a burst that would exceed the duty cycle",
          "the controller's scenario should have the same duty_cycle");
    }
    return isAllowed;
  }

  /**
   * Arms a burst at its power, or at the limit if that is lower, unless the duty cycle forbids it.
   * Without a payload it sends the radio's own data.
   */
  public void arm(Burst burst, byte @Nullable [] payload) {
    if (works() && allows(burst)) {
      licence.count(burst);
      attempt(() -> armWithinLimit(burst, payload));
    }
  }

  /** Sets the carrier of the next bursts, unless it is 0. */
  public void tune(long carrierHz) {
    if (carrierHz != 0 && carrierHz != tunedHz) {
      ifWorking(
          () -> {
            radio.tune(carrierHz);
            tunedHz = carrierHz;
          });
    }
  }

  /** Has the radio listen on a carrier, unless it does already. A fault or a sleep ends that. */
  public void listen(long carrierHz, Consumer<ReceivedPacket> packets) {
    if (carrierHz != listeningHz) {
      ifWorking(
          () -> {
            radio.listen(carrierHz, packets);
            listeningHz = carrierHz;
          });
    }
  }

  /** Says how far the radio's clock is ahead of the host's, by which bursts are given here. */
  public void setRadioClock(Duration ahead) {
    radioAhead = ahead;
  }

  public void disarm() {
    ifWorking(radio::disarm);
  }

  public void sleep(Instant until) {
    licence.noteSleep();
    ifWorking(
        () -> {
          radio.sleep(until);
          state = RadioState.ASLEEP;
          tunedHz = 0;
          listeningHz = NOT_LISTENING;
        });
  }

  /** The next poll then wakes the radio. */
  public void wake() {
    if (state == RadioState.ASLEEP) {
      state = RadioState.WAKING;
    }
  }

  /** Closes the radio for good. */
  public void close() {
    closeRadio();
    licence.releaseReserve();
  }

  private void closeRadio() {
    if (state != RadioState.CLOSED) {
      state = RadioState.CLOSED;
      ignoreFailure(radio::close);
    }
  }

  private void open() throws IOException {
    state = RadioState.OPENING;
    tunedHz = 0;
    listeningHz = NOT_LISTENING;
    radio.open();
    if (hasFailed) {
      radio.disarm(); // It may have missed the disarming that followed its fault.
    }
    maxPayloadBytes = Math.min(radio.maxPayloadBytes(), BurstFormat.MAX_BURST_BYTES);
    state = RadioState.WORKING;
  }

  private void finishWaking() throws IOException {
    radio.wake();
    state = RadioState.WORKING;
  }

  private void updateLimit() throws IOException {
    OptionalDouble stated = radio.maxPowerDbm();
    if (stated.isPresent() && !isPowerLimit(stated.getAsDouble())) {
      throw new IOException(
          "its power limit must be from -60 to 80 dBm, but is " + stated.getAsDouble());
    }
    limitDbm = Math.min(settingDbm, stated.orElse(Double.POSITIVE_INFINITY));
  }

  private void armWithinLimit(Burst granted, byte @Nullable [] payload) throws IOException {
    double powerDbm = Math.min(granted.powerDbm(), limitDbm);
    try {
      armAt(powerDbm, granted, payload);
    } catch (IOException | RuntimeException e) {
      ignoreFailure(this::updateLimit);
      if (powerDbm <= limitDbm) {
        warnings.warn(
            "the radio did not arm a burst",
            "its power was %s dBm; if that is more than the radio can send, set --max-power-dbm"
                .formatted(powerDbm));
        throw e;
      }
      warnings.warn("the radio refused a power", "its limit is now " + limitDbm + " dBm");
      armAt(limitDbm, granted, payload);
    }
    if (granted.powerDbm() > limitDbm) {
      limitedBursts++;
    }
  }

  private void armAt(double powerDbm, Burst granted, byte @Nullable [] payload) throws IOException {
    Burst burst = Bursts.moved(Bursts.atPower(granted, powerDbm), radioAhead);
    if (payload == null) {
      radio.arm(burst);
    } else {
      radio.arm(burst, payload);
    }
  }

  private void ifWorking(RadioCall call) {
    if (works()) {
      attempt(call);
    }
  }

  private void attempt(RadioCall call) {
    try {
      call.run();
    } catch (StillOpeningException e) {
      // The next poll asks again how far it has come.
    } catch (IOException | RuntimeException e) {
      warnings.warn("silent, because the radio failed", e);
      if (works()) {
        ignoreFailure(radio::disarm);
      }
      closeRadio();
      hasFailed = true;
      retryMs = loop.steadyMs() + backoff.afterFault(loop.steadyMs());
    }
  }

  private void ignoreFailure(RadioCall call) {
    try {
      call.run();
    } catch (IOException | RuntimeException e) {
      // The radio has failed already or is being closed, so there is nothing more to do.
    }
  }
}
