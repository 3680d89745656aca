package evenpass.simulator.report;

import evenpass.controller.fleet.RateStatistics;
import evenpass.controller.scenario.Run;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.contact.FlownContacts;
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
import java.util.Locale;

/**
 * The top of a page.
 *
 * @param warnings what the reader should know before looking at any chart
 */
record Headline(String title, String setting, List<Tile> figures, List<String> warnings) {
  record Tile(String label, String value, String remark) {}

  static Headline of(Result result, Baselines baselines) {
    Run run = result.scenario().run();
    List<Tile> figures = new ArrayList<>();
    if (result.messages() != null) {
      figures.addAll(messages(result.messages()));
    }
    result
        .batteries()
        .filter(Batteries::hasLife)
        .ifPresent(
            all ->
                figures.add(
                    new Tile(
                        "Battery life", all.life(50), "median; 5th percentile " + all.life(5))));
    if (!result.carriesOnlyMessages()) {
      figures.addAll(leastRates(result, baselines));
      if (result.contacts().isConstellation() && !result.inView().isEmpty()) {
        figures.add(
            new Tile(
                "5th percentile",
                Words.rate(result.ratePercentilesBps().percentile(5)),
                baselines.exist()
                    ? "Algorithm 1 " + Words.rate(baselines.paperP5RateBps())
                    : "of the rates"));
      }
      figures.addAll(evenness(result));
      figures.add(
          new Tile("Energy", Words.digits(result.energyJ()) + " J", "sent by all terminals"));
    }
    List<String> warnings = new ArrayList<>(Shortfall.warnings(result));
    result.missedLimits().forEach(limit -> warnings.add(limit.explanation()));
    SimulationDetails simulation = result.simulation();
    if (simulation != null) {
      figures.addAll(figures(result, simulation));
      if (simulation.violations() > 0) {
        warnings.add(
            "Safety rules were broken, first in "
                + String.join("; ", simulation.violationExamples())
                + ".");
      }
    }
    FlightDetails flight = result.flight();
    if (flight != null) {
      warnings.addAll(flight.remarks());
      if (flight.hasReceiver()) {
        figures.addAll(outcomes(result));
      }
    }
    return new Headline(
        run.scheduler() + " on " + result.scenario().name(),
        origin(result)
            + " with N_SIC = "
            + run.nSic()
            + ": "
            + setting(result.scenario(), result.contacts(), result.inView().size()),
        figures,
        warnings);
  }

  private static String origin(Result result) {
    if (result.flight() != null) {
      return "Flown from " + result.flight().start() + " to " + result.flight().end();
    }
    return result.simulation() == null
        ? "Planned"
        : "Simulated over " + result.simulation().transport();
  }

  static String setting(Scenario scenario, FlownContacts contacts, int inView) {
    return String.format(
        Locale.ROOT,
        "%d of %s in view, %s of %d ms in %s, seed %d.",
        inView,
        Words.count(scenario.terminals().size(), "terminal"),
        Words.count(contacts.timeline().slots(), "slot"),
        scenario.timing().slotMs(),
        Words.length(scenario.run(), contacts),
        scenario.run().seed());
  }

  /** Where some ask for little, theirs is the least rate, and that says nothing about fairness. */
  private static List<Tile> leastRates(Result result, Baselines baselines) {
    String least = Words.rate(result.rates().leastBps());
    List<Tile> tiles = new ArrayList<>();
    if (result.isUniform() || result.flight() != null) {
      tiles.add(new Tile("Least rate", least, "of the worst-served"));
      if (baselines.exist()) {
        tiles.add(
            new Tile(
                "Algorithm 1", Words.rate(baselines.paperMinRateBps()), "its least, same input"));
        tiles.add(
            new Tile("Upper bound", Words.rate(baselines.upperBoundBps()), "on any least rate"));
      }
      return tiles;
    }
    if (result.satisfied() < result.inView().size()) {
      tiles.add(
          new Tile(
              "Least fair rate", Words.rate(result.wantingRates().leastBps()), Words.FAIR_RATE));
      if (baselines.exist()) {
        tiles.add(
            new Tile(
                "Algorithm 1",
                Words.rate(baselines.paperMinWantingBps()),
                "the same figure, same input"));
      }
    }
    tiles.add(
        new Tile(
            "Satisfied",
            result.satisfied() + " of " + result.inView().size(),
            "got all that they wanted"));
    tiles.add(
        new Tile(
            "Least of all",
            least,
            baselines.exist()
                ? "upper bound " + Words.rate(baselines.upperBoundBps())
                : "of the rates"));
    return tiles;
  }

  private static List<Tile> evenness(Result result) {
    RateStatistics rates = result.rates();
    return List.of(
        new Tile("Mean rate", Words.rate(rates.meanBps()), "best " + Words.rate(rates.mostBps())),
        new Tile(
            "Jain's index",
            Words.index(result.wantingRates().jainIndex()),
            result.isUniform() ? "1 if all rates are equal" : "1 if the fair rates are equal"));
  }

  private static List<Tile> messages(MessageFigures messages) {
    MessageDeadlines.Counts counts = messages.counts();
    List<Tile> tiles = new ArrayList<>();
    tiles.add(
        new Tile(
            "Delivered",
            Words.share(counts.deliveredShare()),
            "of " + counts.made() + "; the orbit allows " + Words.share(counts.reachableShare())));
    if (counts.due() > 0) {
      tiles.add(
          new Tile(
              "On time",
              Words.share(counts.onTimeShare()),
              "of the " + counts.due() + " that were due"));
    }
    tiles.add(
        new Tile(
            "Median delay",
            Words.time(messages.delayS().median()),
            "the orbit allows " + Words.time(messages.leastDelayS().median())));
    String radiated = Words.amount(messages.radiatedJPerMessage(), "J");
    tiles.add(
        messages.batteries() == null
            ? new Tile("Energy a message", radiated, "radiated")
            : new Tile(
                "Energy a message",
                Words.amount(messages.drawnJPerMessage(), "J"),
                "drawn; " + radiated + " radiated"));
    return tiles;
  }

  private static List<Tile> outcomes(Result result) {
    long sent = result.sent();
    long decoded = result.decoded();
    long grants = result.bursts().size();
    return List.of(
        new Tile(
            "Decoded",
            Words.percent((double) decoded, (double) sent),
            "of " + Words.count(sent, "burst") + " sent"),
        new Tile(
            "Error rate",
            Words.share((double) (sent - decoded) / (double) sent),
            Words.count(sent - decoded, "burst") + " failed"),
        new Tile(
            "Unused grants",
            Words.share((double) (grants - sent) / (double) grants),
            "of " + Words.count(grants, "grant")));
  }

  private static List<Tile> figures(Result result, SimulationDetails simulation) {
    List<Tile> tiles = new ArrayList<>(outcomes(result));
    tiles.add(
        new Tile(
            "Late grants",
            String.valueOf(simulation.lateGrants()),
            Words.count(simulation.skippedFrames(), "frame") + " skipped"));
    if (simulation.ranInRealTime()) {
      tiles.add(
          new Tile(
              "Grant latency",
              Words.digits(simulation.latency().p50Ms()) + " ms",
              "median; p99 " + Words.digits(simulation.latency().p99Ms()) + " ms"));
    }
    tiles.add(
        new Tile(
            "Control link",
            Words.share(result.controlShare()),
            "of the uplink; " + Words.bytes(simulation.controlBytes())));
    tiles.add(
        new Tile("Violations", String.valueOf(simulation.violations()), "of the safety rules"));
    return tiles;
  }
}
