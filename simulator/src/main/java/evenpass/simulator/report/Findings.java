package evenpass.simulator.report;

import evenpass.controller.dispatch.MissedLimit;
import evenpass.controller.fleet.Diagnosis;
import evenpass.simulator.field.Field;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.Shortfall;
import evenpass.simulator.result.SimulationDetails;
import evenpass.simulator.result.TerminalResult;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What a simulation with faults or a closed loop brought to light.
 *
 * @param targetErrorRate NaN in open loop
 * @param heard how many terminals have an estimate, which may be more than are kept
 * @param inTrouble how many terminals are, which may be more than are kept
 * @param troubles the worst-served first
 */
record Findings(
    double targetErrorRate,
    int heard,
    List<LearnedError> estimates,
    int inTrouble,
    List<Trouble> troubles) {
  private static final int MOST_ESTIMATES = 2000;
  private static final int MOST_TROUBLES = 50;

  /** Fewer lost bursts than this may be bad luck. */
  private static final int TELLING_LOSSES = 4;

  /** A terminal's error against the forecast. */
  record LearnedError(String id, double trueDb, double learnedDb) {}

  record Trouble(
      String id, List<String> signs, double rateBps, long grants, long sent, long decoded) {}

  /** Returns the findings, unless the run was a plan or nothing could go wrong in it. */
  static Optional<Findings> of(Result result) {
    SimulationDetails simulation = result.simulation();
    OptionalDouble target = result.scenario().targetErrorRate();
    if (simulation == null || (target.isEmpty() && Field.of(result.scenario()).isIdeal())) {
      return Optional.empty();
    }
    List<LearnedError> estimates = new ArrayList<>();
    List<Trouble> troubles = new ArrayList<>();
    for (int t = 0; t < result.terminals().size(); t++) {
      TerminalResult own = result.terminals().get(t);
      String id = own.terminal().id();
      Diagnosis diagnosis = simulation.diagnoses().get(t);
      double trueDb = simulation.gainErrorsDb()[t];
      diagnosis.errorDb().ifPresent(db -> estimates.add(new LearnedError(id, trueDb, db)));
      List<String> signs = new ArrayList<>();
      for (Shortfall shortfall : result.shortfalls()) {
        if (shortfall.isTrouble() && shortfall.terminals().get(t)) {
          signs.add(shortfall.describe());
        }
      }
      for (MissedLimit limit : result.missedLimits()) {
        if (limit.terminals().get(t)) {
          signs.add("missed " + limit.key());
        }
      }
      signs.addAll(signs(own, diagnosis));
      if (!signs.isEmpty()) {
        troubles.add(
            new Trouble(id, signs, own.rateBps(), own.grants(), own.sent(), own.decoded()));
      }
    }
    estimates.sort(Comparator.comparingDouble(e -> e.learnedDb() - e.trueDb()));
    troubles.sort(Comparator.comparingDouble(Trouble::rateBps));
    return Optional.of(
        new Findings(
            target.orElse(Double.NaN),
            estimates.size(),
            Downsampling.evenly(estimates, MOST_ESTIMATES),
            troubles.size(),
            troubles.stream().limit(MOST_TROUBLES).toList()));
  }

  private static List<String> signs(TerminalResult own, Diagnosis diagnosis) {
    List<String> signs = new ArrayList<>();
    if (diagnosis.suspended()) {
      signs.add("only probed");
    }
    if (diagnosis.ignoresCap()) {
      signs.add("arrives above its cap");
    }
    long failed = own.sent() - own.decoded();
    long unused = own.unusedGrants();
    if (own.grants() > 0 && own.sent() == 0) {
      signs.add("never sent");
    } else if (failed >= TELLING_LOSSES && 4 * failed > own.sent()) {
      signs.add("over a quarter of its bursts failed");
    } else if (unused >= TELLING_LOSSES && 2 * unused > own.grants()) {
      signs.add("left most grants unused");
    }
    return signs;
  }
}
