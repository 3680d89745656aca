package evenpass.simulator.air;

import evenpass.common.error.BadInputException;
import evenpass.common.time.Loop;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.ConstellationMember;
import evenpass.simulator.contact.RunContacts;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.field.SatelliteField;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.result.SimulationDetails;
import evenpass.simulator.time.RunClock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** The air and the receiver of each controller of a run. */
public final class Uplinks {
  private final List<Air> airs = new ArrayList<>();
  private final @Nullable CarrierRouter router;
  private Consumer<SentPacket> downlink = packet -> {};
  private final LicenceCheck licences;

  public Uplinks(RunSetup setup, Loop loop, RunClock clock) {
    RunContacts contacts = setup.contacts();
    SatelliteField satellites = setup.satellites();
    for (int i = 0; i < contacts.controllers().size(); i++) {
      airs.add(
          new Air(
              setup, i, satellites.killedMs(i), loop, clock, packet -> downlink.accept(packet)));
    }
    SimulatedReceiver first = airs.get(0).receiver();
    licences = new LicenceCheck(setup.scenario().terminals(), clock, first);
    router =
        contacts.isConstellation() ? new CarrierRouter(byCarrier(setup), loop, clock, first) : null;
  }

  public Air air(int controller) {
    return airs.get(controller);
  }

  /** Adds a listener to every satellite's downlink. It is called on the fleet's loop. */
  public void onPacket(Consumer<SentPacket> listener) {
    downlink = downlink.andThen(listener);
  }

  /** Returns what takes the events of one radio. */
  public Consumer<RadioEvent> connectRadio() {
    Consumer<RadioEvent> air = router == null ? airs.get(0)::take : router.connectRadio();
    return air.andThen(licences::take);
  }

  /** Receives every slot that is still open. */
  public void close() {
    airs.forEach(air -> air.closeUpTo(Long.MAX_VALUE));
  }

  public List<BurstRecord> records() {
    return airs.stream().flatMap(air -> air.records().stream()).toList();
  }

  public long violations() {
    return airs.stream().mapToLong(air -> air.receiver().violations()).sum();
  }

  /** Returns a few of the violations, in words. */
  public List<String> examples() {
    return airs.stream()
        .flatMap(air -> air.receiver().examples().stream())
        .limit(SimulatedReceiver.EXAMPLES_KEPT)
        .toList();
  }

  /** Returns the time from publishing a frame to arming a radio. */
  public SimulationDetails.Latency latency() {
    Histogram latenciesUs = new Histogram(3);
    airs.forEach(air -> latenciesUs.add(air.latenciesUs()));
    return new SimulationDetails.Latency(
        (double) latenciesUs.getValueAtPercentile(50) / 1000,
        (double) latenciesUs.getValueAtPercentile(99) / 1000,
        (double) latenciesUs.getMaxValue() / 1000);
  }

  /** Throws if two satellites of the scenario would fly on one carrier. */
  public static void checkCarriers(Scenario scenario) {
    Map<Long, String> names = new HashMap<>();
    for (Scenario own : scenario.eachSatellite()) {
      ConstellationMember member = own.member().orElse(null);
      String other =
          member == null ? null : names.put(member.carrierHz(), member.satellite().name());
      if (member != null && other != null) {
        throw new BadInputException(
            "%s: %s shares its carrier with %s, and 'simulate' has no model of their interference; give each its own in link.carriers_hz"
                .formatted(scenario.name(), member.satellite().name(), other));
      }
    }
  }

  private Map<Long, Air> byCarrier(RunSetup setup) {
    checkCarriers(setup.scenario());
    Map<Long, Air> byCarrier = new HashMap<>();
    for (int i = 0; i < airs.size(); i++) {
      byCarrier.put(setup.contacts().controllers().get(i).member().carrierHz(), airs.get(i));
    }
    return byCarrier;
  }
}
