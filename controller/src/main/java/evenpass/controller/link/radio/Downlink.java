package evenpass.controller.link.radio;

import static evenpass.controller.scenario.RadioSchedule.MODEM_LEAD_MS;

import evenpass.common.message.GrantMessage;
import evenpass.common.radiolink.AnswerFormat;
import evenpass.common.radiolink.Beacon;
import evenpass.common.time.Loop;
import evenpass.controller.scenario.RadioSchedule;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Shares the downlink's time among the terminals. Beacons keep their times, grants go before other
 * answers, and nothing is sent to a terminal while it is deaf. It runs on the slot thread.
 */
final class Downlink {
  /** Hands a packet to the modem. */
  interface Output {
    void send(long startMs, byte[] packet);
  }

  /**
   * A reply waits this long for its burst's messages to be stored, so that the two share a packet.
   */
  private static final int HOLD_MS = 15;

  /** By then its terminal has asked again, or has gone to sleep. */
  private static final int LONGEST_WAIT_MS = 5000;

  /** A terminal needs this long after a grant's packet to arm its radio. */
  private static final int ARMING_MS = 10;

  /** A longer packet would hold up the grants behind it. */
  private static final int MOST_BYTES = 2 * Beacon.MAX_BYTES - 64;

  private static final int RETRY_MS = 10;

  private final Loop loop;
  private final RadioSchedule schedule;
  private final Function<String, Optional<AnswerFormat>> formats;
  private final Output output;

  /** The terminals that something waits for, each with the time since when, the oldest first. */
  private final Map<Peer, Long> waiting = new LinkedHashMap<>();

  private long freeMs;
  private long nextBeaconMs = Long.MAX_VALUE;
  private boolean isTimerSet;

  /** A terminal has no format once its key has been withdrawn. */
  Downlink(
      Loop loop,
      RadioSchedule schedule,
      Function<String, Optional<AnswerFormat>> formats,
      Output output) {
    this.loop = loop;
    this.schedule = schedule;
    this.formats = formats;
    this.output = output;
  }

  /** Sends what has been added to a terminal, as soon as it can. */
  void enqueue(Peer peer) {
    waiting.putIfAbsent(peer, loop.steadyMs());
    setTimer(0);
  }

  /**
   * Keeps the downlink free from this time on, which is the largest long if no beacon is coming.
   */
  void reserveForBeacon(long startMs) {
    nextBeaconMs = startMs;
  }

  /** Forgets all that waits to be sent. */
  void clear() {
    waiting.keySet().forEach(Peer::clear);
    waiting.clear();
  }

  /** Returns the earliest time at which a packet can start. */
  long nextStartMs() {
    long earliestMs = loop.wallMs() + MODEM_LEAD_MS;
    // No packet lasts that long, so the clock has stepped back.
    return freeMs - earliestMs > GrantMessage.HORIZON_MS
        ? earliestMs
        : Math.max(earliestMs, freeMs);
  }

  void send(long startMs, byte[] packet) {
    output.send(startMs, packet);
    freeMs = startMs + schedule.sendingMs(packet.length);
  }

  /** Returns for how long the oldest answer has waited. */
  long delayMs() {
    return waiting.values().stream().findFirst().map(since -> loop.steadyMs() - since).orElse(0L);
  }

  private void setTimer(long delayMs) {
    if (!isTimerSet && !waiting.isEmpty()) {
      isTimerSet = true;
      loop.after(delayMs, this::sendNext);
    }
  }

  /** Packets are handed over one at a time, so that a new grant waits behind one at most. */
  private void sendNext() {
    isTimerSet = false;
    long startMs = nextStartMs();
    boolean isIdle = startMs - loop.wallMs() <= MODEM_LEAD_MS + RETRY_MS;
    if (isIdle) {
      dropUseless(startMs);
      for (Peer peer :
          waiting.keySet().stream()
              .sorted(Comparator.comparingLong(Peer::firstUnsentSlot))
              .toList()) {
        if (trySend(peer, startMs)) {
          break;
        }
      }
    }
    // It looks again a little before the downlink is free, so that no time is lost between packets.
    long busyMs = nextStartMs() - loop.wallMs() - MODEM_LEAD_MS;
    setTimer(busyMs > RETRY_MS ? busyMs - RETRY_MS : RETRY_MS);
  }

  private void dropUseless(long startMs) {
    for (Peer peer : waiting.keySet()) {
      peer.dropGrantsBefore(startMs + ARMING_MS);
      if (loop.steadyMs() - peer.changedMs() > LONGEST_WAIT_MS) {
        peer.clear();
      }
    }
    waiting.keySet().removeIf(peer -> !peer.isWaiting());
  }

  private boolean trySend(Peer peer, long startMs) {
    boolean isHeld =
        peer.firstUnsentSlot() == Long.MAX_VALUE
            && loop.steadyMs() - waiting.getOrDefault(peer, 0L) < HOLD_MS;
    if (isHeld || peer.isDeaf(startMs, startMs + 1)) {
      return false;
    }
    AnswerFormat format = formats.apply(peer.id()).orElse(null);
    if (format == null) {
      peer.clear();
      return false;
    }
    byte[] packet;
    do {
      packet = format.write(peer.answer(startMs), peer.queueId());
    } while (packet.length > MOST_BYTES && peer.dropAppointment());
    long endMs = startMs + schedule.sendingMs(packet.length);
    if (endMs > nextBeaconMs || peer.isDeaf(startMs, endMs)) {
      return false;
    }
    send(startMs, packet);
    peer.clear();
    waiting.remove(peer);
    return true;
  }
}
