package evenpass.simulator.report;

import evenpass.controller.fleet.RateStatistics;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.result.Baselines;
import evenpass.simulator.result.Batteries;
import evenpass.simulator.result.FlightDetails;
import evenpass.simulator.result.MessageDeadlines;
import evenpass.simulator.result.MessageFigures;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.Shortfall;
import evenpass.simulator.result.SimulationDetails;
import evenpass.simulator.result.Words;
import java.util.ArrayList;
import java.util.List;

/** Makes the headline of a plan, a simulation or a flight. */
final class RunHeadline {
  private final Result result;
  private final Baselines baselines;
  private final List<Headline.Tile> tiles = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  private RunHeadline(Result result, Baselines baselines) {
    this.result = result;
    this.baselines = baselines;
  }

  static Headline of(Result result, Baselines baselines) {
    return new RunHeadline(result, baselines).build();
  }

  private Headline build() {
    if (result.messages() != null) {
      messages(result.messages());
    }
    Batteries batteries = result.batteries().orElse(null);
    if (batteries != null && batteries.hasLife()) {
      tile("Battery life", batteries.life(50), "median; 5th percentile " + batteries.life(5));
    }
    if (!result.carriesOnlyMessages()) {
      leastRates();
      otherRates();
      tile("Energy", Words.digits(result.energyJ()) + " J", "sent by all terminals");
    }
    warnings.addAll(Shortfall.warnings(result));
    result.missedLimits().forEach(limit -> warnings.add(limit.explanation()));
    String origin = "Planned";
    if (result.simulation() != null) {
      origin =
          "Simulated over "
              + (result.scenario().usesRadioLink() ? "the radio" : result.simulation().transport());
      simulation(result.simulation());
    }
    FlightDetails flight = result.flight();
    if (flight != null) {
      origin = "Flown from " + flight.start() + " to " + flight.end();
      warnings.addAll(flight.remarks());
      if (flight.hasReceiver()) {
        outcomes();
      }
    }
    Scenario scenario = result.scenario();
    String setting = Headline.setting(scenario, result.contacts(), result.inView().size());
    return new Headline(
        scenario.run().scheduler() + " on " + scenario.name(),
        origin + " with N_SIC = " + scenario.run().nSic() + ": " + setting,
        tiles,
        warnings);
  }

  /** Where some ask for little, theirs is the least rate, and that says nothing about fairness. */
  private void leastRates() {
    String least = Words.rate(result.rates().leastBps());
    if (result.isUniform() || result.flight() != null) {
      tile("Least rate", least, "of the worst-served");
      baseline("Algorithm 1", baselines.paperMinRateBps(), "its least, same input");
      baseline("Upper bound", baselines.upperBoundBps(), "on any least rate");
      return;
    }
    int inView = result.inView().size();
    if (result.satisfied() < inView) {
      tile("Least fair rate", Words.rate(result.wantingRates().leastBps()), Words.FAIR_RATE);
      baseline("Algorithm 1", baselines.paperMinWantingBps(), "the same figure, same input");
    }
    tile("Satisfied", result.satisfied() + " of " + inView, "got all that they wanted");
    tile("Least of all", least, beside("upper bound", baselines.upperBoundBps()));
  }

  private void otherRates() {
    if (result.contacts().isConstellation() && !result.inView().isEmpty()) {
      String fifth = Words.rate(result.ratePercentilesBps().percentile(5));
      tile("5th percentile", fifth, beside("Algorithm 1", baselines.paperP5RateBps()));
    }
    RateStatistics rates = result.rates();
    tile("Mean rate", Words.rate(rates.meanBps()), "best " + Words.rate(rates.mostBps()));
    String equal =
        result.isUniform() ? "1 if all rates are equal" : "1 if the fair rates are equal";
    tile("Jain's index", Words.index(result.wantingRates().jainIndex()), equal);
  }

  private void messages(MessageFigures messages) {
    MessageDeadlines.Counts counts = messages.counts();
    String reachable =
        "of " + counts.made() + "; the orbit allows " + Words.share(counts.reachableShare());
    tile("Delivered", Words.share(counts.deliveredShare()), reachable);
    if (counts.due() > 0) {
      String due = "of the " + counts.due() + " that were due";
      tile("On time", Words.share(counts.onTimeShare()), due);
    }
    String least = Words.time(messages.leastDelayS().median());
    tile("Median delay", Words.time(messages.delayS().median()), "the orbit allows " + least);
    String radiated = Words.amount(messages.radiatedJPerMessage(), "J");
    if (messages.batteries() == null) {
      tile("Energy a message", radiated, "radiated");
    } else {
      String drawn = Words.amount(messages.drawnJPerMessage(), "J");
      tile("Energy a message", drawn, "drawn; " + radiated + " radiated");
    }
  }

  private void outcomes() {
    long grants = result.grants();
    long sent = result.sent();
    long failed = sent - result.decoded();
    String decoded = Words.percent((double) result.decoded(), (double) sent);
    tile("Decoded", decoded, "of " + Words.count(sent, "burst") + " sent");
    String errorRate = Words.share((double) failed / (double) sent);
    tile("Error rate", errorRate, Words.count(failed, "burst") + " failed");
    long open = result.openBursts();
    if (result.scenario().usesRadioLink()) {
      tile(
          "In open slots",
          Words.share((double) open / (double) sent),
          Words.count(open, "burst") + " with no grant");
    }
    if (grants > 0 || open == 0) {
      String unused = Words.share((double) (grants + open - sent) / (double) grants);
      tile("Unused grants", unused, "of " + Words.count(grants, "grant"));
    }
  }

  private void simulation(SimulationDetails simulation) {
    outcomes();
    String skipped = Words.count(simulation.skippedFrames(), "frame") + " skipped";
    tile("Late grants", String.valueOf(simulation.lateGrants()), skipped);
    if (simulation.ranInRealTime() && (result.grants() > 0 || !result.scenario().usesRadioLink())) {
      String median = Words.digits(simulation.latency().p50Ms()) + " ms";
      String p99 = Words.digits(simulation.latency().p99Ms()) + " ms";
      tile("Grant latency", median, "median; p99 " + p99);
    }
    String bytes = Words.bytes(simulation.controlBytes());
    if (result.scenario().usesRadioLink()) {
      tile(
          "Control bytes",
          bytes,
          "and " + Words.bytes(simulation.downlink().beaconBytes()) + " of beacons");
    } else {
      tile("Control link", Words.share(result.controlShare()), "of the uplink; " + bytes);
    }
    tile("Violations", String.valueOf(simulation.violations()), "of the safety rules");
    if (simulation.violations() > 0) {
      String examples = String.join("; ", simulation.violationExamples());
      warnings.add("Safety rules were broken, first in " + examples + ".");
    }
  }

  /** Returns the remark on a rate, which gives its baseline unless that was left out. */
  private String beside(String name, double baselineBps) {
    return baselines.exist() ? name + " " + Words.rate(baselineBps) : "of the rates";
  }

  private void baseline(String label, double bps, String remark) {
    if (baselines.exist()) {
      tile(label, Words.rate(bps), remark);
    }
  }

  private void tile(String label, String value, String remark) {
    tiles.add(new Headline.Tile(label, value, remark));
  }
}
