package evenpass.simulator.run;

import evenpass.common.budget.Decibels;
import evenpass.controller.runtime.Schedulers;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.aloha.AlohaSearch;
import evenpass.simulator.bound.SnrTable;
import evenpass.simulator.bound.UpperBound;
import evenpass.simulator.contact.RunContacts;
import evenpass.simulator.field.Field;
import evenpass.simulator.field.MessageSchedule;
import evenpass.simulator.field.TrueChannel;
import evenpass.simulator.result.Baselines;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntToDoubleFunction;

/** Works out what a result is compared with. */
public final class BaselineRuns {
  private BaselineRuns() {}

  /** Returns the baselines for a plan. */
  public static Baselines forPlan(Scenario scenario, RunContacts contacts) {
    return new Baselines(
        Planning.run(asPublished(scenario), contacts, slot -> {}),
        upperBoundBps(scenario, contacts, terminal -> 1),
        null);
  }

  /** Returns the baselines for a simulation, in which Algorithm 1 and ALOHA meet the same field. */
  public static Baselines forSimulation(Scenario scenario, RunContacts contacts)
      throws IOException, InterruptedException {
    Field field = Field.of(scenario);
    if (field.isIdeal()) {
      return forPlan(scenario, contacts);
    }
    // An open loop grants no more than its forecast carries. A closed one finds the true gains.
    TrueChannel channel = new TrueChannel(scenario, contacts.timeline(), field.propagation());
    double[] gains = new double[scenario.terminals().size()];
    boolean closed = scenario.targetErrorRate().isPresent();
    Arrays.setAll(gains, t -> closed ? Decibels.toRatio(channel.gainErrorDb(t)) : 1);
    CompletableFuture<Double> bound =
        CompletableFuture.supplyAsync(
            () -> upperBoundBps(scenario, contacts, terminal -> gains[terminal]));
    return new Baselines(
        Simulation.virtual(asPublished(scenario), contacts),
        bound.join(),
        MessageSchedule.of(scenario, contacts.timeline())
            .map(messages -> AlohaSearch.best(scenario, contacts, messages))
            .orElse(null));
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
    Timeline endToEnd = new Timeline(passes);
    SnrTable snrs =
        new SnrTable() {
          @Override
          public int slots() {
            return repeats ? passes.get(0).slots() : (int) endToEnd.slots();
          }

          @Override
          public double snr(int slot, int terminal) {
            return endToEnd.snr(slot, terminal) * gain.applyAsDouble(terminal);
          }

          @Override
          public int hiddenUntil(int slot, int terminal) {
            Contacts.Segment segment = endToEnd.at(slot);
            return (int) segment.firstSlot()
                + segment
                    .pass()
                    .viewIntervals(terminal)
                    .nextInView(segment.local(slot) + 1, segment.pass().slots());
          }
        };
    double bpsHz =
        UpperBound.leastRateBpsHz(snrs, scenario.terminals().size(), scenario.run().nSic());
    double contactsASlot = (double) endToEnd.slots() / (double) contacts.timeline().slots();
    return contactsASlot * bpsHz * scenario.rateModel().symbols() / scenario.timing().slotS();
  }

  private static Scenario asPublished(Scenario scenario) {
    return scenario.openLoop().with(scenario.run().withScheduler(Schedulers.PAPER));
  }
}
