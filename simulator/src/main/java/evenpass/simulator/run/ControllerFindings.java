package evenpass.simulator.run;

import static java.util.Objects.requireNonNull;

import evenpass.controller.dispatch.MissedLimit;
import evenpass.controller.fleet.Diagnosis;
import evenpass.controller.session.ControllerCore;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** What the controllers of a run have counted and learned, taken together. */
final class ControllerFindings {
  private final Map<String, MissedLimit> missedLimits = new LinkedHashMap<>();
  private final List<Diagnosis> diagnoses;
  private long skippedFrames;
  private long fallbackSlots;

  ControllerFindings(int terminals) {
    diagnoses =
        new ArrayList<>(
            Collections.nCopies(
                terminals,
                new Diagnosis(OptionalDouble.empty(), Double.POSITIVE_INFINITY, false, false)));
  }

  /** Adds those of a controller that has done its work. Call it on the slot thread. */
  void add(ControllerCore controller) {
    Map<String, Double> figures = controller.measure().figures();
    skippedFrames += requireNonNull(figures.get("skipped_frames")).longValue();
    fallbackSlots += requireNonNull(figures.get("fallback_slots")).longValue();
    controller
        .missedLimits()
        .forEach(limit -> missedLimits.merge(limit.key(), limit, ControllerFindings::combine));
    List<Diagnosis> own = controller.fleet().diagnoses();
    for (int terminal = 0; terminal < own.size(); terminal++) {
      diagnoses.set(terminal, combine(own.get(terminal), diagnoses.get(terminal)));
    }
  }

  long skippedFrames() {
    return skippedFrames;
  }

  long fallbackSlots() {
    return fallbackSlots;
  }

  /**
   * Returns, for each limit that was missed, the account of the controller that needs it raised
   * most, with the terminals of all.
   */
  List<MissedLimit> missedLimits() {
    return List.copyOf(missedLimits.values());
  }

  /** Returns for each terminal what the controller that knows it best has learned. */
  List<Diagnosis> diagnoses() {
    return List.copyOf(diagnoses);
  }

  private static MissedLimit combine(MissedLimit one, MissedLimit other) {
    MissedLimit worse =
        Double.isNaN(one.suggested()) || other.suggested() > one.suggested() ? other : one;
    BitSet terminals = (BitSet) one.terminals().clone();
    terminals.or(other.terminals());
    return new MissedLimit(
        worse.key(), terminals, worse.suggested(), worse.finding(), worse.cause());
  }

  /** A terminal is suspended or flagged if any controller has found it so. */
  private static Diagnosis combine(Diagnosis one, Diagnosis other) {
    boolean knowsBetter =
        other.errorDb().isPresent()
            && (one.errorDb().isEmpty() || other.uncertaintyDb() < one.uncertaintyDb());
    Diagnosis best = knowsBetter ? other : one;
    return new Diagnosis(
        best.errorDb(),
        best.uncertaintyDb(),
        one.suspended() || other.suspended(),
        one.ignoresCap() || other.ignoresCap());
  }
}
