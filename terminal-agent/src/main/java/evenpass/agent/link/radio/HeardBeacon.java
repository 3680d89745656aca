package evenpass.agent.link.radio;

import evenpass.agent.radio.ReceivedPacket;
import evenpass.common.geometry.Place;
import evenpass.common.message.Grant;
import evenpass.common.radiolink.Beacon;
import evenpass.common.wire.Appointment;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/**
 * A beacon, and the controller's time as the terminal has it from that. Neither the terminal's
 * clock nor its radio's need be right, and neither is ever set.
 *
 * @param heardMs when it was handed over, by the terminal's time of day
 * @param aheadMs how far the controller's clock is ahead of the terminal's, to some milliseconds
 * @param radioAhead how far the radio's clock is ahead of the terminal's, such that a burst which
 *     is moved by both starts exactly
 */
public record HeardBeacon(
    Beacon beacon, Place terminal, long heardMs, long aheadMs, Duration radioAhead) {
  static HeardBeacon of(Beacon beacon, ReceivedPacket packet, Place terminal, long wallMs) {
    int delayUs = SignalPath.of(beacon, terminal, beacon.sentMs()).delayUs();
    Instant arrived = Instant.ofEpochMilli(beacon.sentMs()).plus(delayUs, ChronoUnit.MICROS);
    long aheadMs =
        arrived.toEpochMilli() + 8000L * packet.bytes().length / beacon.downlinkBps() - wallMs;
    return new HeardBeacon(
        beacon,
        terminal,
        wallMs,
        aheadMs,
        Duration.between(arrived, packet.start()).plusMillis(aheadMs));
  }

  /** Returns the controller's time at a time of the terminal's. */
  public long controllerMs(long wallMs) {
    return wallMs + aheadMs;
  }

  public boolean isFresh(long wallMs) {
    return Math.abs(wallMs - heardMs) < Beacon.FRESH_MS;
  }

  public SignalPath pathIn(long slot) {
    return SignalPath.of(beacon, terminal, slot * beacon.slotMs() + beacon.slotMs() / 2);
  }

  /** Tells whether the satellite will be out of view this long after the beacon. */
  boolean setsWithin(long ms) {
    return !SignalPath.of(beacon, terminal, beacon.sentMs() + ms).isInView();
  }

  /** Returns a grant with the timing advance and the Doppler shift of its slot. */
  public Grant grant(long slot, double capDbm, long payloadBits, int mode) {
    SignalPath path = pathIn(slot);
    return new Grant(slot, capDbm, payloadBits, 1, mode, path.delayUs(), path.dopplerHz());
  }

  /**
   * Returns appointments by the terminal's own clock, so that it keeps them however wrong that is.
   */
  public List<Appointment> onOwnClock(List<Appointment> appointments) {
    long aheadS = Math.round((double) aheadMs / 1000);
    return appointments.stream().map(each -> each.shifted(-aheadS)).toList();
  }

  /** Returns the same after the terminal's time of day has stepped forward by this much. */
  HeardBeacon afterStep(long stepMs) {
    return new HeardBeacon(
        beacon, terminal, heardMs + stepMs, aheadMs - stepMs, radioAhead.minusMillis(stepMs));
  }
}
