package evenpass.simulator.run;

import evenpass.common.budget.Decibels;
import evenpass.controller.runtime.Schedulers;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Pass;
import evenpass.simulator.aloha.AlohaSearch;
import evenpass.simulator.bound.UpperBound;
import evenpass.simulator.contact.RunContacts;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.result.Baselines;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Works out what a result is compared with. */
public final class BaselineRuns {
  private BaselineRuns() {}

  /** Returns the baselines for a plan. */
  public static Baselines forPlan(RunSetup setup) {
    return new Baselines(
        Planning.run(asPublished(setup), slot -> {}),
        upperBoundBps(setup.scenario(), setup.contacts(), terminal -> 1),
        List.of());
  }

  /**
   * Returns the baselines for a simulation, in which Algorithm 1 and random access meet the same
   * field.
   */
  public static Baselines forSimulation(RunSetup setup) {
    if (setup.field().isIdeal()) {
      return forPlan(setup);
    }
    // An open loop grants no more than its forecast carries. A closed one finds the true gains.
    boolean closed = setup.scenario().targetErrorRate().isPresent();
    double[] gains =
        Arrays.stream(setup.channel().gainErrorsDb())
            .map(db -> closed ? Decibels.toRatio(db) : 1)
            .toArray();
    CompletableFuture<Double> bound =
        CompletableFuture.supplyAsync(
            () -> upperBoundBps(setup.scenario(), setup.contacts(), terminal -> gains[terminal]));
    return new Baselines(
        Simulation.virtual(asPublished(setup)),
        bound.join(),
        setup.messages() == null ? List.of() : AlohaSearch.best(setup));
  }

  /**
   * Returns a least rate that no schedule beats, where each terminal's SNR has this factor. In a
   * constellation each satellite may serve all whom it sees, so it holds for any assignment.
   */
  public static double upperBoundBps(
      Scenario scenario, RunContacts contacts, IntToDoubleFunction gain) {
    List<Pass> passes =
        contacts.controllers().stream()
            .flatMap(own -> own.timeline().passes().stream())
            .map(Pass::unshared)
            .toList();
    if (passes.isEmpty()) {
      return 0;
    }
    boolean repeats = passes.stream().allMatch(passes.get(0)::equals);
    double[] gains = IntStream.range(0, scenario.terminals().size()).mapToDouble(gain).toArray();
    double bpsHz =
        UpperBound.leastRateBpsHz(
            repeats ? passes.subList(0, 1) : passes, gains, scenario.run().nSic());
    double contactsASlot = (double) contacts.contactSlots() / (double) contacts.timeline().slots();
    return contactsASlot * bpsHz * scenario.rateModel().symbols() / scenario.timing().slotS();
  }

  private static RunSetup asPublished(RunSetup setup) {
    Scenario scenario = setup.scenario();
    return setup.with(scenario.openLoop().with(scenario.run().withScheduler(Schedulers.PAPER)));
  }
}
