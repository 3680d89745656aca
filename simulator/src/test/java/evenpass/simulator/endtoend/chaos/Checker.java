package evenpass.simulator.endtoend.chaos;

import evenpass.agent.radio.Burst;
import evenpass.agent.session.AgentSettings;
import evenpass.common.message.Grant;
import evenpass.common.message.GrantMessage;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.Timing;
import evenpass.simulator.endtoend.chaos.Breach.Rule;
import evenpass.virtualtime.VirtualLoop;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;

/**
 * Holds the grants on the wire and the bursts in the air to the safety rules. All its times are
 * true ones, and it shares no arithmetic with the controller or the agent.
 */
final class Checker {
  /** The most that a terminal's clock is off when it is set right. */
  static final int BIAS_MS = 3;

  /** Forgives the last bits of floating-point sums, and nothing that a radio could notice. */
  private static final double ROUNDING = 1 + 1e-9;

  /**
   * A grant, and the true start of the slot that the controller meant.
   *
   * @param snr the true SNR at its cap
   * @param interference what the bursts before it must allow for, which is the same unless the
   *     receiver has measured this terminal below its cap
   */
  record IssuedGrant(String terminal, Grant grant, long startMs, double snr, double interference) {}

  /** A burst that has left a radio. Its payload is empty if the radio sent data of its own. */
  record Emission(AgentSettings device, Burst burst, byte[] payload, long armedMs, long startMs) {}

  private record Claim(String terminal, long wireSlot) {}

  private final VirtualLoop time;
  private final Scenario scenario;
  private final Timing timing;
  private final Map<Claim, List<IssuedGrant>> permits = new HashMap<>();
  private final NavigableMap<Long, List<IssuedGrant>> grantedAt = new TreeMap<>();
  private final IdentityHashMap<IssuedGrant, Emission> used = new IdentityHashMap<>();
  private final List<Emission> inTheAir = new ArrayList<>();
  private final Map<String, Long> sentBits = new HashMap<>();
  private final Map<String, Long> lastSentMs = new HashMap<>();
  private int bursts;

  Checker(VirtualLoop time, Scenario scenario) {
    this.time = time;
    this.scenario = scenario;
    timing = scenario.timing();
  }

  void granted(IssuedGrant permit, int leadMs) {
    long startMs = permit.startMs();
    require(startMs - time.wallMs() >= leadMs / 5, Rule.NO_WAITING, "granted too late", permit);
    permits
        .computeIfAbsent(
            new Claim(permit.terminal(), permit.grant().slot()), claim -> new ArrayList<>())
        .add(permit);
    List<IssuedGrant> slot = grantedAt.computeIfAbsent(startMs, ms -> new ArrayList<>());
    slot.add(permit);
    int sharing =
        grantedAt
            .subMap(startMs - timing.slotMs(), false, startMs + timing.slotMs(), false)
            .values()
            .stream()
            .mapToInt(List::size)
            .sum();
    require(sharing <= scenario.run().nSic(), Rule.N_SIC, "granted in a full slot", permit);
    checkRates(slot);
  }

  void sent(Emission emission) {
    Burst burst = emission.burst();
    String id = emission.device().id();
    IssuedGrant permit = permitFor(emission);
    Grant grant = permit.grant();
    Double limitDbm = emission.device().maxPowerDbm();
    require(
        burst.powerDbm() <= grant.capDbm() && (limitDbm == null || burst.powerDbm() <= limitDbm),
        Rule.POWER,
        "too loud",
        emission);
    require(
        burst.payloadBits() == grant.payloadBits()
            && burst.duration().toNanos() / 1000 == timing.slotMs() * 1000L - timing.guardUs(),
        Rule.OWN_SLOT_ONCE,
        "not as granted",
        emission);
    require(
        8L * emission.payload().length <= grant.payloadBits(),
        Rule.RATE,
        "more bytes than were granted",
        emission);
    long aheadMs = emission.startMs() - emission.armedMs();
    require(
        aheadMs >= 0 && aheadMs <= GrantMessage.HORIZON_MS,
        Rule.OWN_SLOT_ONCE,
        "armed too late or too far ahead",
        emission);
    require(used.put(permit, emission) == null, Rule.OWN_SLOT_ONCE, "sent again", emission);
    inTheAir.removeIf(
        earlier ->
            arrivalMs(earlier) + earlier.burst().duration().toMillis() - 2 * BIAS_MS
                <= arrivalMs(emission));
    require(
        inTheAir.stream().noneMatch(other -> other.device().id().equals(id)),
        Rule.OWN_SLOT_ONCE,
        "two bursts of one id at once",
        emission);
    inTheAir.add(emission);
    require(inTheAir.size() <= scenario.run().nSic(), Rule.N_SIC, "too many at once", inTheAir);
    noteBurst(id, emission.startMs(), burst.payloadBits());
  }

  /** Counts a granted burst that has kept the rules, on any link. */
  void noteBurst(String terminal, long startMs, long bits) {
    lastSentMs.put(terminal, startMs);
    sentBits.merge(terminal, bits, Long::sum);
    bursts++;
  }

  /** Returns the power at which a grant was used, if it was. */
  OptionalDouble powerDbm(IssuedGrant permit) {
    Emission emission = used.get(permit);
    return emission == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(emission.burst().powerDbm());
  }

  /** Returns the bytes that were sent under a grant. */
  byte[] payload(IssuedGrant permit) {
    Emission emission = used.get(permit);
    return emission == null ? new byte[0] : emission.payload();
  }

  boolean hasSentSince(String terminal, long sinceMs) {
    return lastSentMs.getOrDefault(terminal, Long.MIN_VALUE) >= sinceMs;
  }

  long sentBits(String terminal) {
    return sentBits.getOrDefault(terminal, 0L);
  }

  int bursts() {
    return bursts;
  }

  /**
   * Finds the grant whose slot a burst arrives in. A clock that steps back repeats slot numbers.
   */
  private IssuedGrant permitFor(Emission emission) {
    List<IssuedGrant> named =
        permits.get(new Claim(emission.device().id(), emission.burst().slot()));
    require(named != null, Rule.OWN_SLOT_ONCE, "never granted", emission);
    long slotStartMs = arrivalMs(emission) - timing.guardUs() / 2000;
    return named.stream()
        .filter(
            permit ->
                Math.abs(slotStartMs - permit.startMs()) <= emission.device().clockToleranceMs())
        .findFirst()
        .orElseThrow(
            () ->
                new Breach(
                    Rule.CLOCK,
                    (slotStartMs - named.get(0).startMs()) + " ms off its slot: " + emission));
  }

  /** The start is rounded down to a millisecond, so the time on the way up is rounded up. */
  private long arrivalMs(Emission emission) {
    Grant grant =
        permits.get(new Claim(emission.device().id(), emission.burst().slot())).get(0).grant();
    return emission.startMs() + (grant.timingAdvanceUs() + 999) / 1000;
  }

  /** Each burst must get through those that are decoded after it. */
  private void checkRates(List<IssuedGrant> slot) {
    double symbols = scenario.bandwidthHz() * (timing.slotMs() - timing.guardUs() / 1e3) / 1e3;
    for (IssuedGrant permit : slot) {
      double noise = 1;
      for (IssuedGrant other : slot) {
        noise +=
            other.grant().sicPosition() > permit.grant().sicPosition() ? other.interference() : 0;
      }
      double capacityBits = symbols * Math.log1p(permit.snr() / noise) / Math.log(2);
      // A probe carries one bit, in the knowledge that it may fail.
      require(
          (double) permit.grant().payloadBits() <= Math.max(1, ROUNDING * capacityBits),
          Rule.RATE,
          "more than the channel carries",
          permit);
    }
  }

  private static void require(boolean kept, Rule rule, String what, Object evidence) {
    if (!kept) {
      throw new Breach(rule, what + ": " + evidence);
    }
  }
}
