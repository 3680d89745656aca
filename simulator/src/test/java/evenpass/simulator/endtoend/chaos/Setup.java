package evenpass.simulator.endtoend.chaos;

import evenpass.common.geometry.Place;
import evenpass.common.message.GrantMessage;
import evenpass.common.wire.ControlRates;
import evenpass.controller.runtime.Schedulers;
import evenpass.controller.scenario.Consumption;
import evenpass.controller.scenario.Hardware;
import evenpass.controller.scenario.Run;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.scenario.Timing;
import evenpass.controller.schedule.Scheduler;
import evenpass.controller.visibility.Terminal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Draws small fleets and their settings. */
final class Setup {
  private static final Scenario PAPER = ScenarioFile.paper();

  private static final int LONGEST_REACH_MS = GrantMessage.HORIZON_MS - 100;

  private static final int LEAST_RADIO_LEAD_MS = 250;
  static final double FULL_POWER_DBM = 40;

  private Setup() {}

  /** Its forecast is left to a {@link TrueVisibility}. */
  static Scenario scenario(RandomChoices random, Supplier<Place> places) {
    List<Terminal> roster =
        IntStream.range(0, random.between(2, 6))
            .mapToObj(
                t ->
                    new Terminal(
                        "t" + t, places.get(), FULL_POWER_DBM, 0, 1, Double.POSITIVE_INFINITY))
            .toList();
    String scheduler = random.oneOf(Schedulers.builtIn(PAPER).map(Scheduler::id).toList());
    Timing slots =
        new Timing(random.oneOf(List.of(40, 50, 100)), random.oneOf(List.of(0, 2000)), 1, 1);
    return new Scenario(
        "chaos",
        PAPER.beam(),
        new Run(
            scheduler,
            random.between(1, 4),
            1,
            OptionalDouble.empty(),
            1,
            OptionalLong.of(random.between(1, 100))),
        reframed(slots, random),
        PAPER.bandwidthHz(),
        new Hardware(0, null, random.oneOf(List.of(0.001, 0.5, 2.0)), 10),
        random.chance(0.3) ? OptionalDouble.of(0.02) : OptionalDouble.empty(),
        roster,
        PAPER.forecast(),
        PAPER.maxWaitS(),
        PAPER.consumption(),
        PAPER.field());
  }

  /** Returns the same fleet on the radio link. */
  static Scenario onRadioLink(Scenario old, RandomChoices random, boolean sleeps) {
    List<Terminal> roster = new ArrayList<>();
    for (Terminal t : old.terminals()) {
      roster.add(
          new Terminal(
              t.id(),
              t.place(),
              t.maxPowerDbm(),
              t.gainDbi(),
              t.weight(),
              t.demandBps(),
              t.minElevationDeg(),
              t.energyJPerDay(),
              sleeps));
    }
    ControlRates rates = new ControlRates(0, random.oneOf(List.of(19_200L, 64_000L, 1_000_000L)));
    return reframed(
        new Scenario(
            old.name(),
            old.beam(),
            old.run(),
            old.timing(),
            old.bandwidthHz(),
            old.hardware(),
            old.targetErrorRate(),
            roster,
            old.forecast(),
            old.maxWaitS(),
            new Consumption(Optional.empty(), OptionalDouble.empty(), rates, true),
            old.field()),
        random);
  }

  /** Returns the same scenario with another frame length and lead. */
  static Scenario reframed(Scenario old, RandomChoices random) {
    Timing timing = reframed(old.timing(), random);
    int leadMs = Math.max(timing.leadMs(), old.usesRadioLink() ? LEAST_RADIO_LEAD_MS : 0);
    return altered(
        old,
        new Timing(timing.slotMs(), timing.guardUs(), timing.frameSlots(), leadMs),
        old.bandwidthHz());
  }

  static Scenario altered(Scenario old, Timing timing, double bandwidthHz) {
    return new Scenario(
        old.name(),
        old.beam(),
        old.run(),
        timing,
        bandwidthHz,
        old.hardware(),
        old.targetErrorRate(),
        old.terminals(),
        old.forecast(),
        old.maxWaitS(),
        old.consumption(),
        old.field());
  }

  private static Timing reframed(Timing old, RandomChoices random) {
    int frameSlots = random.oneOf(List.of(1, 2, 4, 4, 8, 8));
    int longestLeadMs = LONGEST_REACH_MS - (frameSlots - 1) * old.slotMs();
    int leadMs = random.oneOf(List.of(100, 500, 500, 1500, longestLeadMs));
    return new Timing(old.slotMs(), old.guardUs(), frameSlots, leadMs);
  }
}
