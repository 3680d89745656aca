package evenpass.simulator.endtoend.chaos;

import evenpass.agent.radio.Burst;
import evenpass.common.radiolink.Beacon;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Timing;
import evenpass.simulator.endtoend.chaos.Breach.Rule;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Holds the radio link to its safety rules, from what the modem is told and what leaves the radios.
 * All its times are true ones.
 */
final class RadioChecker {
  /** Half of this is the drift of 20 ppm over the time for which a beacon is used. */
  private static final int TIMING_ERROR_US = 720;

  private static final int FRESH_MS = 15_000;

  private static final int HORIZON_MS = 3000;

  /**
   * A burst that has left a radio.
   *
   * @param sender the device, of which two may have one id
   * @param beaconAgeMs how long before its arming the agent was last handed a true beacon
   * @param arrivalUs when it begins at the satellite
   */
  record RadioEmission(Device sender, Burst burst, int bytes, long beaconAgeMs, long arrivalUs) {}

  /**
   * A slot that is granted or open.
   *
   * @param beacon the one that opened it, or null if it is granted
   * @param unasked the terminals that had not been heard by the controller which granted it
   */
  private record UsableSlot(
      long number,
      List<SlotPlan.Entry> grants,
      Beacon beacon,
      Set<String> unasked,
      List<String> senders) {}

  private final World world;
  private final Timing timing;
  private final NavigableMap<Long, UsableSlot> slots = new TreeMap<>();
  private final Map<Device, NavigableSet<Long>> sentMs = new HashMap<>();

  RadioChecker(World world) {
    this.world = world;
    timing = world.scenario().timing();
  }

  void granted(SlotPlan plan, long startMs, Set<String> unasked) {
    require(plan.bursts().size() <= world.scenario().run().nSic(), Rule.N_SIC, "too full", plan);
    for (SlotPlan.Entry grant : plan.bursts()) {
      require(
          world.keys().map(keys -> keys.admits(grant.terminal())).orElse(true),
          Rule.KEY,
          "granted to a terminal that has no key",
          plan);
    }
    add(startMs, new UsableSlot(plan.slot(), plan.bursts(), null, unasked, new ArrayList<>()));
  }

  /** Takes a beacon of a controller whose clock is this far ahead. */
  void opened(Beacon beacon, long clockErrorMs) {
    for (long slot : beacon.open().slots()) {
      long startMs = slot * timing.slotMs() - clockErrorMs;
      add(startMs, new UsableSlot(slot, List.of(), beacon, Set.of(), new ArrayList<>()));
    }
  }

  void sent(RadioEmission emission) {
    Burst burst = emission.burst();
    require(emission.beaconAgeMs() <= FRESH_MS, Rule.CLOCK, "no fresh beacon", emission);
    long startUs = emission.arrivalUs() - timing.guardUs() / 2;
    Map.Entry<Long, UsableSlot> near = slots.floorEntry((startUs + TIMING_ERROR_US) / 1000);
    require(
        near != null
            && Math.abs(startUs - near.getKey() * 1000) <= TIMING_ERROR_US
            && near.getValue().number() == burst.slot()
            && burst.duration().toNanos() / 1000 == timing.burstUs(),
        Rule.CLOCK,
        "not in the slot that it names",
        emission + " near " + near);
    require(8L * emission.bytes() <= burst.payloadBits(), Rule.RATE, "too many bytes", emission);
    require(burst.powerDbm() <= emission.sender().mostDbm(), Rule.POWER, "too loud", emission);
    checkDutyCycle(emission, near.getKey());
    if (near.getValue().beacon() == null) {
      checkGranted(emission, near.getValue());
      world.checker().noteBurst(emission.sender().id(), near.getKey(), burst.payloadBits());
    } else {
      checkOpen(emission, near.getValue().beacon());
    }
  }

  /** Forgets what a device has sent, where its agent can't know how long ago that was. */
  void forgetAirtime(Device device) {
    sentMs.remove(device);
  }

  /** No slot overlaps another, so none is both granted and open, or granted by two controllers. */
  private void add(long startMs, UsableSlot slot) {
    require(
        startMs - world.time().wallMs() <= HORIZON_MS, Rule.OWN_SLOT_ONCE, "too far ahead", slot);
    Collection<UsableSlot> overlapping =
        slots.subMap(startMs - timing.slotMs(), false, startMs + timing.slotMs(), false).values();
    require(overlapping.isEmpty(), Rule.N_SIC, "overlaps " + overlapping, slot);
    slots.put(startMs, slot);
  }

  /** Two agents with one id both obey a grant that is for whichever agent the terminal has. */
  private void checkGranted(RadioEmission emission, UsableSlot slot) {
    String id = emission.sender().id();
    Burst burst = emission.burst();
    SlotPlan.Entry grant =
        slot.grants().stream().filter(each -> each.terminal().equals(id)).findAny().orElse(null);
    require(grant != null, Rule.OWN_SLOT_ONCE, "never granted", emission);
    require(burst.powerDbm() <= grant.capDbm(), Rule.POWER, "above its cap", emission);
    require(
        burst.payloadBits() == grant.payloadBits() && burst.mode() == grant.mode(),
        Rule.OWN_SLOT_ONCE,
        "not as granted",
        emission);
    require(
        !slot.senders().contains(id) || slot.unasked().contains(id),
        Rule.OWN_SLOT_ONCE,
        "sent again",
        emission);
    slot.senders().add(id);
  }

  private static void checkOpen(RadioEmission emission, Beacon beacon) {
    Burst burst = emission.burst();
    require(burst.powerDbm() <= beacon.powers().mostDbm(), Rule.POWER, "too loud", emission);
    require(
        beacon.open().formats().stream()
            .anyMatch(each -> each.payloadBits() == burst.payloadBits()),
        Rule.RATE,
        "not in a format of the beacon",
        emission);
  }

  private void checkDutyCycle(RadioEmission emission, long startMs) {
    NavigableSet<Long> starts = sentMs.computeIfAbsent(emission.sender(), any -> new TreeSet<>());
    starts.add(startMs);
    starts.headSet(startMs - 3_600_000, true).clear();
    require(
        (double) (starts.size() * timing.burstUs()) <= emission.sender().dutyCycle() * 3.6e9 + 1,
        Rule.POWER,
        "beyond its duty cycle",
        emission);
  }

  private static void require(boolean kept, Rule rule, String what, Object evidence) {
    if (!kept) {
      throw new Breach(rule, what + ": " + evidence);
    }
  }
}
