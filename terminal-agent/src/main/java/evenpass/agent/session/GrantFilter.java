package evenpass.agent.session;

import evenpass.agent.radio.Burst;
import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.common.message.Grant;
import evenpass.common.message.GrantMessage;
import evenpass.common.time.ClockStepDetector;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Turns grants into bursts at their caps, and lets none through that breaks a safety rule. */
public final class GrantFilter {
  private final AgentSettings settings;

  private final WarningLog warnings;

  /** The end of each slot that has been taken and is not over yet, by its start. */
  private final NavigableMap<Long, Long> takenMs = new TreeMap<>();

  private int session;
  private long late;
  private long dropped;

  public GrantFilter(AgentSettings settings, WarningLog warnings) {
    this.settings = settings;

    this.warnings = warnings;
  }

  /** From now on only grants with this number pass, or with the next if this one is in use. */
  void beginSession(int number) {
    session = number == session ? number % 0xffff + 1 : number;
  }

  int session() {
    return session;
  }

  boolean isForThisSession(GrantMessage message) {
    boolean addressed =
        message.terminal().equals(settings.id()) && message.beam().equals(settings.beam());
    if (!addressed) {
      warnings.warn(
          "dropped grants for another terminal or beam",
          Text.quote(message.terminal()) + " in beam " + Text.quote(message.beam()));
    }
    // Grants for an earlier session are routine after a restart or a sleep, so they get no warning.
    // That session may have armed them already.
    return addressed && message.session() == session;
  }

  /** Checks each grant, and returns the bursts that may be armed. */
  List<Burst> admit(GrantMessage message, long nowMs) {
    takenMs.values().removeIf(endMs -> endMs < nowMs - GrantMessage.HORIZON_MS);
    long ageMs = nowMs - message.sentMs();
    List<Burst> bursts = new ArrayList<>();
    for (Grant grant : message.grants()) {
      long startMs = grant.slot() * message.slotMs();
      long endMs = startMs + message.slotMs();
      Map.Entry<Long, Long> before = takenMs.lowerEntry(endMs);
      if (before != null && before.getValue() > startMs) {
        dropped++; // A repeat, which any network makes now and then.
      } else if ((startMs - nowMs) * 1000 <= grant.timingAdvanceUs()) {
        late++;
        warnings.warn("dropped a late grant", "its slot began " + (nowMs - startMs) + " ms ago");
      } else if (ageMs > ClockStepDetector.OLDEST_MESSAGE_MS + settings.clockToleranceMs()) {
        late++;
        warnings.warn("dropped a grant that was held up, or whose clock is behind", ageMs + " ms");
      } else if (startMs - nowMs > GrantMessage.HORIZON_MS) {
        dropped++;
        warnings.warn("dropped a grant that is too far ahead", (startMs - nowMs) + " ms");
      } else {
        takenMs.put(startMs, endMs);
        bursts.add(burst(message, grant));
      }
    }
    return bursts;
  }

  void countDropped(int grants) {
    dropped += grants;
  }

  /** Returns when the last slot that has been taken ends, which may be long past. */
  long takenUntilMs() {
    return takenMs.isEmpty() ? Long.MIN_VALUE : takenMs.lastEntry().getValue();
  }

  public long late() {
    return late;
  }

  long dropped() {
    return dropped;
  }

  private static Burst burst(GrantMessage message, Grant grant) {
    long guardNanos = message.guardUs() * 1000L;
    return new Burst(
        grant.slot(),
        Instant.ofEpochMilli(grant.slot() * message.slotMs())
            .plusNanos(guardNanos / 2 - grant.timingAdvanceUs() * 1000L),
        Duration.ofMillis(message.slotMs()).minusNanos(guardNanos),
        grant.capDbm(),
        grant.payloadBits(),
        grant.mode(),
        grant.dopplerHz());
  }
}
