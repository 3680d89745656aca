package evenpass.simulator.air;

import static java.util.Objects.requireNonNull;

import evenpass.common.radiolink.StatusBurst;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Hardware;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.air.Decoder.Signal;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.field.TrueChannel;
import evenpass.simulator.result.BurstRecord;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Decodes a slot from what the radios really sent and the true channel, and holds both the agents
 * and the controller to the safety rules. From the controller it takes only the decoding order.
 */
public final class SimulatedReceiver {
  static final double TOLERANCE_DB = 1e-6;
  static final int EXAMPLES_KEPT = 5;

  private final Scenario scenario;
  private final int controller;
  private final TrueChannel channel;
  private final boolean isChannelKnown;
  private final Decoder decoder;
  private final Map<String, Integer> indices;
  private final List<String> examples = new ArrayList<>();
  private long violations;

  public SimulatedReceiver(RunSetup setup, int controller) {
    this.controller = controller;
    scenario = setup.scenario();
    indices = setup.indices();
    Timeline timeline = setup.contacts().controllers().get(controller).timeline();
    channel = new TrueChannel(scenario, timeline, setup.field().propagation());
    isChannelKnown = setup.field().propagation().isExact() && scenario.targetErrorRate().isEmpty();
    decoder = new Decoder(scenario);
  }

  TrueChannel channel() {
    return channel;
  }

  public long violations() {
    return violations;
  }

  /** Returns the first few violations, in words. */
  public List<String> examples() {
    return List.copyOf(examples);
  }

  /** Returns what became of each grant of a slot. */
  public List<BurstRecord> receive(long slot, List<SlotPlan.Entry> grants, List<Transmission> air) {
    auditGrants(slot, grants);
    Map<Integer, Transmission> inTurn = new HashMap<>();
    double straySnr = 0;
    for (Transmission sent : air) {
      boolean granted = grants.stream().anyMatch(grant -> indexOf(grant) == sent.terminal());
      if (!granted || inTurn.putIfAbsent(sent.terminal(), sent) != null) {
        note(Violation.OUT_OF_TURN, slot, sent.terminal());
        straySnr += Math.pow(10, channel.snrDb(slot, sent.terminal(), sent.powerDbm()) / 10);
      }
    }
    List<Signal> signals = new ArrayList<>();
    for (SlotPlan.Entry grant : grants) {
      Transmission sent = inTurn.get(indexOf(grant));
      if (sent == null) {
        signals.add(new Signal(Double.NEGATIVE_INFINITY, grant.payloadBits(), grant.mode()));
      } else {
        auditBurst(slot, grant, sent);
        double snrDb = channel.snrDb(slot, sent.terminal(), sent.powerDbm());
        signals.add(new Signal(snrDb, sent.payloadBits(), sent.mode()));
      }
    }
    boolean[] decoded = decoder.decode(signals, straySnr);
    List<BurstRecord> records = new ArrayList<>();
    for (int i = 0; i < grants.size(); i++) {
      SlotPlan.Entry grant = grants.get(i);
      Transmission sent = inTurn.get(indexOf(grant));
      BurstRecord.Emitted emitted =
          sent == null ? null : new BurstRecord.Emitted(sent.powerDbm(), signals.get(i).snrDb());
      boolean isWhole = decoded[i] && sent != null && sent.payloadBits() == grant.payloadBits();
      records.add(BurstRecord.of(slot, controller, indexOf(grant), i + 1, grant, emitted, isWhole));
    }
    return records;
  }

  private void auditBurst(long slot, SlotPlan.Entry grant, Transmission sent) {
    if (sent.powerDbm() > grant.capDbm() + TOLERANCE_DB) {
      note(Violation.TOO_LOUD, slot, sent.terminal());
    }
    if (sent.payloadBits() != grant.payloadBits() || sent.mode() != grant.mode()) {
      note(Violation.WRONG_PAYLOAD, slot, sent.terminal());
    }
  }

  /**
   * A burst that fading fails is bad luck. One that would fail even at its cap on the channel that
   * the controller expects, or on a channel with no surprises, is the controller's fault.
   */
  private void auditGrants(long slot, List<SlotPlan.Entry> grants) {
    Set<Integer> seen = new HashSet<>();
    List<Signal> atCaps = new ArrayList<>();
    for (SlotPlan.Entry grant : grants) {
      int terminal = indexOf(grant);
      double trueDb = channel.snrDb(slot, terminal, grant.capDbm());
      if (!seen.add(terminal) || seen.size() > scenario.run().nSic()) {
        note(Violation.TOO_MANY_GRANTS, slot, terminal);
      }
      if (trueDb == Double.NEGATIVE_INFINITY) {
        note(Violation.OUT_OF_VIEW, slot, terminal);
      }
      if (!hasPower(terminal, grant.capDbm())
          || !decoder.hasMode(grant.mode(), grant.payloadBits())) {
        note(Violation.IMPOSSIBLE_GRANT, slot, terminal);
      }

      double snrDb = isChannelKnown ? trueDb : grant.snrDb();
      atCaps.add(new Signal(snrDb, grant.payloadBits(), grant.mode()));
    }
    boolean[] decoded = decoder.decode(atCaps, 0);
    long leastBits = scenario.usesRadioLink() ? Byte.SIZE * StatusBurst.LEAST_OPEN_BYTES : 1;
    for (int i = 0; i < decoded.length; i++) {
      // A probe goes last at the least rate that there is, in the knowledge that it may fail.
      SlotPlan.Entry grant = grants.get(i);
      boolean probe =
          i == decoded.length - 1 && (grant.mode() == 1 || grant.payloadBits() <= leastBits);
      if (!decoded[i] && !probe) {
        note(Violation.RATE_TOO_HIGH, slot, indexOf(grant));
        break; // Those behind it fail through no fault of their own.
      }
    }
  }

  private boolean hasPower(int terminal, double dbm) {
    Hardware hardware = scenario.hardware();
    double backoffDb = scenario.terminals().get(terminal).maxPowerDbm() - dbm;
    double offStepDb = Math.abs(Math.IEEEremainder(backoffDb, hardware.powerStepDb()));
    // The wire rounds a full power down to a thousandth of a decibel.
    return backoffDb >= -TOLERANCE_DB
        && offStepDb <= 0.001
        && dbm >= hardware.minPowerDbm() - 0.001;
  }

  private int indexOf(SlotPlan.Entry grant) {
    return requireNonNull(indices.get(grant.terminal()));
  }

  void note(Violation violation, long slot, int terminal) {
    if (violations++ < EXAMPLES_KEPT) {
      String id = scenario.terminals().get(terminal).id();
      examples.add("slot " + slot + ": " + id + " " + violation.description());
    }
  }

  void note(Violation violation, long slot) {
    if (violations++ < EXAMPLES_KEPT) {
      examples.add("slot " + slot + ": " + violation.description());
    }
  }
}
